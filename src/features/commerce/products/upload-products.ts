import { readKey } from "@/flow/json";
import type { ProductImport } from "@/server/operations/for-entry";

export const MAX_MEGABYTES = 50;

export interface Encodings {
  text: string;
  choices: { value: string; label: string }[];
}

export type Uploaded =
  { result: ProductImport; encodingQuestion?: undefined } | { result?: undefined; encodingQuestion: Encodings };

export async function uploadProducts(tenantId: string, file: File, options: Record<string, string>): Promise<Uploaded> {
  if (file.size === 0) throw new Error(`“${file.name}” is empty.`);
  if (file.size > MAX_MEGABYTES * 2 ** 20)
    throw new Error(`“${file.name}” is over the limit of ${MAX_MEGABYTES} MB. Split it and import each part.`);
  const query = new URLSearchParams(Object.entries(options).filter(([, value]) => value));
  const response = await fetch(`/api/v1/products/import?${query}`, {
    method: "POST",
    headers: { "x-millrace-tenant": tenantId, "content-type": "application/octet-stream" },
    body: file,
  }).catch(() => {
    throw new Error("The upload was cut off. Choose the file again, and check your connection.");
  });
  const answer: unknown = await response.json().catch(() => undefined);
  if (response.ok && answer) return { result: answer as ProductImport };
  const [message, encodingQuestion] = [readKey(answer, "message"), readKey(answer, "encodingQuestion")];
  if (encodingQuestion) return { encodingQuestion: encodingQuestion as Encodings };
  throw new Error(typeof message === "string" ? message : `The upload was refused with status ${response.status}.`);
}
