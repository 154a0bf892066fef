import { readKey } from "@/flow/json";
import type { Import } from "./import";

export const MAX_MEGABYTES = 500;

interface Upload {
  tenantId: string;
  kind: Import["kind"];
  file: File;
  encoding?: string;
  signal: AbortSignal;
  onProgress: (share: number) => void;
}

export interface Uploaded {
  id: string;
  /** If it is there, the import has failed, and the file has to be sent again with the answer. */
  encodingQuestion?: { text: string; choices: { value: string; label: string }[] };
}

/** Uses XMLHttpRequest because fetch does not report upload progress. */
export function uploadFile({ tenantId, kind, file, encoding, signal, onProgress }: Upload): Promise<Uploaded> {
  return new Promise((resolve, reject) => {
    const fail = (message: string) => reject(new Error(message));
    if (file.size === 0) return fail(`“${file.name}” is empty.`);
    if (file.size > MAX_MEGABYTES * 2 ** 20)
      return fail(`“${file.name}” is over the limit of ${MAX_MEGABYTES} MB. Split it and import each part.`);
    const request = new XMLHttpRequest();
    request.open(
      "POST",
      `/api/v1/imports?${new URLSearchParams({ kind, name: file.name, start: "false", ...(encoding && { encoding }) })}`,
    );
    request.setRequestHeader("x-millrace-tenant", tenantId);
    request.setRequestHeader("content-type", "application/octet-stream");
    request.responseType = "json";
    request.upload.onprogress = ({ loaded }) => onProgress(loaded / file.size);
    request.onerror = () => fail("The upload was cut off. Check your connection and try again.");
    request.onabort = () => reject(signal.reason);
    request.onload = () => {
      const [id, message] = [readKey(request.response, "id"), readKey(request.response, "message")];
      if (request.status < 300 && typeof id === "string") resolve(request.response as Uploaded);
      else fail(typeof message === "string" ? message : `The upload was refused with status ${request.status}.`);
    };
    signal.addEventListener("abort", () => request.abort());
    request.send(file);
  });
}
