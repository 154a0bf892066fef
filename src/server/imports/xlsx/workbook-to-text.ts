import type { FileHandle } from "node:fs/promises";
import { posix } from "node:path";
import { Refusal } from "../../refusal";
import { type Archive, openArchive } from "./archive";
import { loadNumberFormats } from "./number-formats";
import { openScratchFile } from "./scratch-file";
import { loadSharedStrings, TextCollector } from "./shared-strings";

const MAX_COLUMNS = 16_384;
const MAX_ROWS = 1_048_576;
const MAX_ROW_LENGTH = 1_000_000;

async function findParts(
  archive: Archive,
): Promise<{ sheet: string; strings: string; styles: string; from1904: boolean }> {
  let sheetId: string | undefined;
  const parts = { sheet: "", strings: "", styles: "", from1904: false };
  await archive.read("xl/workbook.xml", {
    open(name, attributes) {
      if (name === "workbookPr") parts.from1904 = /^(1|true)$/.test(attributes.date1904 ?? "");
      if (name === "sheet" && !/hidden/i.test(attributes.state ?? ""))
        sheetId ??= Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
    },
  });
  await archive.read("xl/_rels/workbook.xml.rels", {
    open(_name, { Id, Type = "", Target = "" }) {
      const path = posix.resolve("/xl", Target).slice(1);
      if (Id && Id === sheetId) parts.sheet = path;
      if (Type.endsWith("/sharedStrings")) parts.strings = path;
      if (Type.endsWith("/styles")) parts.styles = path;
    },
  });
  if (!archive.has(parts.sheet))
    throw new Refusal(
      "BAD_REQUEST",
      "This is a ZIP archive but not an XLSX workbook. Upload the CSV or XLSX file itself.",
    );
  return parts;
}

function columnOf(reference: string): number {
  return [...reference.replace(/\d+/, "")].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

const toCell = (text: string): string => (/[",;|\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

async function* sheetToText(archive: Archive, texts: FileHandle, index: FileHandle): AsyncGenerator<string> {
  const parts = await findParts(archive);
  const sharedString = await loadSharedStrings(archive, parts.strings, { texts, index });
  const formatted = await loadNumberFormats(archive, parts.styles, parts.from1904);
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
  const pieces = archive.stream(parts.sheet, {
    open(name, attributes) {
      if (name === "c") cell = attributes;
      collector.open(name);
      if (name !== "row") return;
      const skipped = Math.max(0, Math.min(Number(attributes.r) || 0, MAX_ROWS) - line - 1);
      lines.push("\n".repeat(skipped));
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
  while (!(await pieces.next()).done) yield* lines.splice(0);
}

/** The first visible sheet as CSV, row for row. A ZIP archive is read from its end, so the upload goes to disk first. */
export async function* workbookToText(bytes: AsyncIterable<Buffer>): AsyncGenerator<string> {
  const [upload, texts, index] = await Promise.all([openScratchFile(), openScratchFile(), openScratchFile()]);
  try {
    for await (const part of bytes) await upload.appendFile(part);
    try {
      yield* sheetToText(await openArchive(upload), texts, index);
    } catch (error) {
      if (error instanceof Refusal || !(error instanceof Error) || "syscall" in error) throw error;
      throw new Refusal("BAD_REQUEST", `The XLSX file cannot be read (${error.message}). Save it again, or as CSV.`);
    }
  } finally {
    await Promise.all([upload.close(), texts.close(), index.close()]);
  }
}
