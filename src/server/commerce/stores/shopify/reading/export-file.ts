import type { Egress } from "@/server/tenancy";
import { StoreProblem } from "../../store-api";
import { requestStore } from "../../store-request";

const NEWLINE = 10;

export interface ExportLine {
  text: string;
  /** The offset of the next line. */
  end: number;
}

/** The whole lines in a range of bytes of an export's file. Undefined if the file is gone. */
export async function readLines(
  egress: Egress,
  file: { url: string; size: number },
  offset: number,
  length: number,
): Promise<ExportLine[] | undefined> {
  const headers = { range: `bytes=${offset}-${Math.min(offset + length, file.size) - 1}` };
  const reply = await requestStore(egress, new URL(file.url), { headers });
  if (reply.status >= 500 || reply.status === 429)
    throw new StoreProblem(`Shopify's export could not be downloaded (${reply.status}).`, true);
  if (reply.status !== 206 && reply.status !== 200) return undefined;

  const bytes = reply.status === 206 ? reply.bytes : reply.bytes.subarray(offset, offset + length);
  const reachesEnd = offset + bytes.length >= file.size;
  const lines: ExportLine[] = [];
  for (let start = 0; start < bytes.length;) {
    const next = bytes.indexOf(NEWLINE, start) + 1 || (reachesEnd ? bytes.length : 0);
    if (next === 0) break;
    lines.push({ text: bytes.toString("utf8", start, next), end: offset + next });
    start = next;
  }
  if (lines.length > 0) return lines;
  // One line is longer than the range.
  return bytes.length === length ? readLines(egress, file, offset, length * 4) : undefined;
}
