import { createHash } from "node:crypto";
import { RequestError } from "@/server/platform";
import type { TenantScope } from "@/server/platform/db";
import type { FileRow, ImportState } from "./import-state";
import { openChunks, type StoredChunk, writeChunks } from "./sealed-imports";
import { CHUNK_BYTES } from "./stored-file";

// An order's lines can be anywhere in the file, so rows are first partitioned by a hash of the order number. Each
// partition contains only whole orders, is about one chunk in size, and is imported by one slice. A partition is stored
// in parts, as chunks at positions after those of the file itself.

const PARTS_PER_PARTITION = 1_000_000;
const MAX_PARTITION_BYTES = 16_000_000;

export const countPartitions = ({ length }: ImportState): number => Math.ceil(length / CHUNK_BYTES);

const firstPosition = (partition: number): number => (partition + 1) * PARTS_PER_PARTITION;

export async function partitionOrderRows(
  scope: TenantScope,
  importId: string,
  state: ImportState,
  rows: FileRow[],
  orderNumber: (row: FileRow) => string,
): Promise<void> {
  const partitions = new Map<number, [number, string[]][]>();
  let [previous, part] = ["", [] as [number, string[]][]];
  for (const row of rows) {
    const key = orderNumber(row) || `row ${row.line}`;
    if (key !== previous) {
      const partition = createHash("sha256").update(key).digest().readUInt32LE() % countPartitions(state);
      [previous, part] = [key, partitions.get(partition) ?? []];
      partitions.set(partition, part);
    }
    part.push([row.line, row.cells]);
  }
  const parts = [...partitions].map(([partition, rows]): [number, string] => [
    firstPosition(partition) + state.slice,
    JSON.stringify(rows),
  ]);
  if (parts.length > 0) await writeChunks(scope, importId, parts);
}

export async function deletePartitions({ tx }: TenantScope, importId: string): Promise<void> {
  await tx.importChunk.deleteMany({ where: { importId, position: { gte: firstPosition(0) } } });
}

/** The partition's rows, in file order. */
export async function readPartition(scope: TenantScope, importId: string, partition: number): Promise<FileRow[]> {
  const parts = await scope.tx.$queryRaw<(StoredChunk & { fits: boolean })[]>`
    SELECT position, fits, CASE WHEN fits THEN bytes END AS bytes, CASE WHEN fits THEN sealed END AS sealed FROM (
      SELECT *, sum(coalesce(octet_length(sealed) * 3 / 4, octet_length(bytes))) OVER () <= ${MAX_PARTITION_BYTES} AS fits
      FROM import_chunks
      WHERE "importId" = ${importId}::uuid AND position >= ${firstPosition(partition)} AND position < ${firstPosition(partition + 1)}
    ) parts ORDER BY position`;
  if (parts.some(({ fits }) => !fits))
    throw new RequestError(
      "BAD_REQUEST",
      "One order has far more than 5,000 lines. Is the right column the order number?",
    );
  return (await openChunks(scope, importId, parts)).flatMap((part) =>
    (JSON.parse(part.toString()) as [number, string[]][]).map(([line, cells]) => ({ line, cells })),
  );
}
