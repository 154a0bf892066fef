import { posix } from "node:path";
import { RequestError } from "@/server/platform";
import { countKnownHeaders, type FileKind } from "../recognise-columns";
import { type Archive, openArchive } from "./archive";
import { loadNumberFormats } from "./number-formats";
import { openScratchFile } from "./scratch-file";
import { loadSharedStrings, TextCollector } from "./shared-strings";

const SHEETS_SEARCHED = 20;
const ROWS_SEARCHED = 50;
const MAX_COLUMNS = 16_384;
const MAX_ROWS = 1_048_576;
const MAX_ROW_LENGTH = 1_000_000;

async function findParts(
  archive: Archive,
): Promise<{ sheets: string[]; strings: string; styles: string; from1904: boolean }> {
  const sheetIds: (string | undefined)[] = [];
  const paths = new Map<string | undefined, string>();
  const parts = { strings: "", styles: "", from1904: false };
  await archive.read("xl/workbook.xml", {
    open(name, attributes) {
      if (name === "workbookPr") parts.from1904 = /^(1|true)$/.test(attributes.date1904 ?? "");
      if (name === "sheet" && !/hidden/i.test(attributes.state ?? ""))
        sheetIds.push(Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1]);
    },
  });
  await archive.read("xl/_rels/workbook.xml.rels", {
    open(_name, { Id, Type = "", Target = "" }) {
      const path = posix.resolve("/xl", Target).slice(1);
      if (Type.endsWith("/worksheet") && archive.has(path)) paths.set(Id, path);
      if (Type.endsWith("/sharedStrings")) parts.strings = path;
      if (Type.endsWith("/styles")) parts.styles = path;
    },
  });
  const sheets = sheetIds.flatMap((id) => paths.get(id) ?? []).slice(0, SHEETS_SEARCHED);
  if (sheets.length === 0)
    throw new RequestError(
      "BAD_REQUEST",
      "This is a ZIP archive but not an XLSX workbook. Upload the CSV or XLSX file itself.",
    );
  return { ...parts, sheets };
}

function columnOf(reference: string): number {
  return [...reference.replace(/\d+/, "")].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

const toCell = (text: string): string => (/[",;|\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

interface Lookups {
  sharedString: (position: number) => string;
  formatted: (value: string, style: number) => string;
}

async function* sheetToText(
  archive: Archive,
  path: string,
  { sharedString, formatted }: Lookups,
): AsyncGenerator<string> {
  const collector = new TextCollector();
  const lines: string[] = [];
  let cells: string[] = [];
  let cell: Record<string, string> = {};
  let [line, length] = [0, 0];

  const valueOf = (value: string): string => {
    if (cell.t === "s") return value && sharedString(Number(value));
    if (cell.t === "b") return value === "1" ? "true" : "false";
    return !cell.t || cell.t === "n" ? formatted(value, Number(cell.s ?? 0)) : value;
  };
  const pieces = archive.stream(path, {
    open(name, attributes) {
      if (name === "c") cell = attributes;
      collector.open(name);
      if (name !== "row") return;
      const skipped = Math.max(0, Math.min(Number(attributes.r) || 0, MAX_ROWS) - line - 1);
      if (skipped > 0) lines.push("\n".repeat(skipped));
      [line, length, cells] = [line + skipped + 1, 0, []];
    },
    text: (text) => collector.text(text),
    close(name) {
      collector.close(name);
      if (name === "row") lines.push(`${cells.join(",")}\n`);
      if (name !== "c") return;
      const [column, value] = [cell.r ? columnOf(cell.r) : cells.length, valueOf(collector.take())];
      length += value.length;
      if (column >= MAX_COLUMNS || length > MAX_ROW_LENGTH) throw new Error(`row ${line} is too long`);
      cells[column] = toCell(value);
    },
  });
  try {
    while (!(await pieces.next()).done) yield* lines.splice(0);
  } finally {
    await pieces.return(undefined);
  }
}

/** The data often comes after a sheet of notes, so pick the first sheet with the most recognised headers. */
async function chooseSheet(
  kind: FileKind,
  sheets: string[],
  linesOf: (path: string) => AsyncIterable<string>,
): Promise<string> {
  let best = { path: "", known: -1 };
  for (const path of sheets) {
    let count = 0;
    for await (const line of linesOf(path)) {
      const known = countKnownHeaders(kind, line.split(","));
      if (known > best.known) best = { path, known };
      if (++count === ROWS_SEARCHED) break;
    }
  }
  return best.path;
}

/**
 * Converts one sheet to CSV, keeping row numbers. A ZIP's directory is at its end, so the upload is written to disk
 * first.
 */
export async function* workbookToText(kind: FileKind, bytes: AsyncIterable<Buffer>): AsyncGenerator<string> {
  const [upload, texts, index] = await Promise.all([openScratchFile(), openScratchFile(), openScratchFile()]);
  try {
    for await (const part of bytes) await upload.appendFile(part);
    try {
      const archive = await openArchive(upload);
      const { sheets, strings, styles, from1904 } = await findParts(archive);
      const sharedString = await loadSharedStrings(archive, strings, { texts, index });
      const formatted = await loadNumberFormats(archive, styles, from1904);
      const linesOf = (path: string): AsyncIterable<string> => sheetToText(archive, path, { sharedString, formatted });
      yield* linesOf(await chooseSheet(kind, sheets, linesOf));
    } catch (error) {
      if (error instanceof RequestError || !(error instanceof Error) || "syscall" in error) throw error;
      throw new RequestError(
        "BAD_REQUEST",
        `The XLSX file cannot be read (${error.message}). Save it again, or as CSV.`,
      );
    }
  } finally {
    await Promise.all([upload.close(), texts.close(), index.close()]);
  }
}
