import { setImmediate } from "node:timers/promises";
import { RequestError } from "@/server/platform";
import type { ProductColumn, ProductFormat } from "./product-columns";

const MAX_BYTES = 50 * 1024 * 1024;
const MAX_ROWS = 100_000;
const SLICE_BYTES = 65_536;

/** A column that the file lacks is undefined, and an empty cell is "". */
export type Cells = Partial<Record<ProductColumn, string>>;

export interface ProductRow {
  /** In XML, the line on which the item starts. */
  line: number;
  cells: Cells;
  /** Why the row's cells cannot be trusted. */
  fault?: string;
}

export interface ProductRows {
  format: ProductFormat;
  rows: ProductRow[];
  /** True if the file's form leaves no doubt that the point in `1.250` is a decimal one. */
  hasDecimalPoints: boolean;
  /** The currency that the price column's header names. */
  currency?: string;
  notes: string[];
}

export function checkProductFileSize(bytes: number, rows = 0): void {
  if (bytes > MAX_BYTES || rows > MAX_ROWS)
    throw new RequestError(
      "PAYLOAD_TOO_LARGE",
      "A product file can have 100,000 rows and 50 MB, packed or unpacked. Split it.",
    );
}

export async function collect(parts: AsyncIterable<Uint8Array | string>): Promise<Buffer> {
  const all: Buffer[] = [];
  let size = 0;
  for await (const part of parts) {
    const bytes = Buffer.from(part);
    checkProductFileSize((size += bytes.length));
    all.push(bytes);
  }
  return Buffer.concat(all);
}

/** Lets other requests be served between slices. */
export async function* inSlices(bytes: Buffer): AsyncGenerator<Buffer> {
  for (let at = 0; at < bytes.length; at += SLICE_BYTES) {
    yield bytes.subarray(at, at + SLICE_BYTES);
    await setImmediate();
  }
}
