import { createHash } from "node:crypto";
import type { Scope } from "../db/scope";
import { Refusal } from "../refusal";
import type { ImportState, Row } from "./import-state";
import { CHUNK_BYTES } from "./stored-file";

// An order's lines can be anywhere in the file. Rows are therefore dealt into piles by order number, and each pile,
// which holds only whole orders and is about one chunk in size, is then imported by one slice. A pile's parts are
// stored as chunks at positions beyond the file's own.

const PARTS_PER_PILE = 1_000_000;
const MAX_PILE_BYTES = 16_000_000;

export const countPiles = ({ length }: ImportState): number => Math.ceil(length / CHUNK_BYTES);

const firstPosition = (pile: number): number => (pile + 1) * PARTS_PER_PILE;

export async function dealIntoPiles(
  { tx }: Scope,
  importId: string,
  state: ImportState,
  rows: Row[],
  orderNumber: (row: Row) => string,
): Promise<void> {
  const piles = new Map<number, [number, string[]][]>();
  let [previous, part] = ["", [] as [number, string[]][]];
  for (const row of rows) {
    const key = orderNumber(row) || `row ${row.line}`;
    if (key !== previous) {
      const pile = createHash("sha256").update(key).digest().readUInt32LE() % countPiles(state);
      [previous, part] = [key, piles.get(pile) ?? []];
      piles.set(pile, part);
    }
    part.push([row.line, row.cells]);
  }
  const positions = [...piles.keys()].map((pile) => firstPosition(pile) + state.slice);
  const parts = [...piles.values()].map((rows) => JSON.stringify(rows)).join("\n");
  if (positions.length > 0)
    await tx.$executeRaw`
      INSERT INTO import_chunks ("importId", position, bytes)
      SELECT ${importId}::uuid, position, convert_to(part, 'UTF8')
      FROM unnest(${positions}::int[], string_to_array(${parts}, chr(10))) AS given(position, part)`;
}

/** The pile's rows, in the file's order. */
export async function readPile({ tx }: Scope, importId: string, pile: number): Promise<Row[]> {
  const parts = await tx.$queryRaw<{ text: string | null }[]>`
    SELECT CASE WHEN sum(octet_length(bytes)) OVER () <= ${MAX_PILE_BYTES} THEN convert_from(bytes, 'UTF8') END AS text
    FROM import_chunks
    WHERE "importId" = ${importId}::uuid AND position >= ${firstPosition(pile)} AND position < ${firstPosition(pile + 1)}
    ORDER BY position`;
  return parts.flatMap(({ text }) => {
    if (text === null)
      throw new Refusal(
        "BAD_REQUEST",
        "One order has far more than 5,000 lines. Is the right column the order number?",
      );
    return (JSON.parse(text) as [number, string[]][]).map(([line, cells]) => ({ line, cells }));
  });
}
