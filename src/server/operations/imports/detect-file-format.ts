import { toEmailAddress } from "@/flow/email-address";
import { RequestError } from "@/server/platform";
import type { FileFormat } from "./import-state";
import { type ParsedRow, parseRows } from "./parse-rows";
import { countKnownHeaders, type FileKind } from "./recognise-columns";

const DELIMITERS = [",", ";", "\t", "|"];
const ROWS_SEARCHED = 50;
const MAX_COLUMNS = 1_000;

const widthOf = ({ cells }: ParsedRow): number => cells.filter(Boolean).length;
const hasAddress = ({ cells }: ParsedRow): boolean => cells.some(toEmailAddress);

/**
 * Detects the delimiter and header row together, by trying each delimiter and picking the early row with the most
 * recognised headers.
 */
export function detectFileFormat(kind: FileKind, head: Buffer, isEnd: boolean): FileFormat {
  const from = { offset: head.toString("hex", 0, 3) === "efbbbf" ? 3 : 0, line: 0 };
  const candidates = DELIMITERS.flatMap((delimiter) => {
    const rows = parseRows(head.subarray(from.offset), delimiter, { from, limit: ROWS_SEARCHED, isEnd });
    const filled = rows.filter((row) => widthOf(row) > 0 && !/^sep=/i.test(row.cells[0] ?? ""));
    const known = filled.map((row) => (hasAddress(row) ? 0 : countKnownHeaders(kind, row.cells)));
    const widest = Math.max(...filled.map(widthOf));
    const most = Math.max(...known);
    const named = filled[known.indexOf(most)];
    const firstAddress = filled.find((row) => hasAddress(row) && widthOf(row) === widest)?.line ?? Infinity;
    // A row with only one recognised header, below the first email address, is data rather than the header row.
    const isNamed = named && (most > 1 || (most === 1 && named.line < firstAddress));
    const header = isNamed ? named : filled.find((row) => widthOf(row) > widest / 2);
    if (!header) return [];
    const alike = filled.filter(({ cells }) => cells.length > 1 && cells.length === header.cells.length).length;
    return [{ delimiter, rows, header, score: (isNamed ? most : 0) * 1e6 + alike * 1e3 + header.cells.length }];
  });
  const best = candidates.sort((a, b) => b.score - a.score)[0];
  if (!best)
    throw new RequestError(
      "BAD_REQUEST",
      head.includes('"') ? "The first row opens a quotation mark that is never closed." : "The file is empty.",
    );

  const { delimiter, rows, header } = best;
  if (header.cells.length > MAX_COLUMNS)
    throw new RequestError("BAD_REQUEST", "A file can have 1,000 columns at most.");
  if (!hasAddress(header))
    return { delimiter, headers: header.cells, start: { offset: header.end, line: header.line } };
  const width = Math.min(MAX_COLUMNS, Math.max(...rows.map(({ cells }) => cells.length)));
  return { delimiter, headers: Array.from({ length: width }, (_, index) => `Column ${index + 1}`), start: from };
}
