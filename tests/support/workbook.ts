import { crc32, deflateRawSync } from "node:zlib";

const u16 = (value) => Buffer.from(Uint16Array.of(value).buffer);
const u32 = (value) => Buffer.from(Uint32Array.of(value).buffer);

export function zip(files: Record<string, string>) {
  const [entries, directory] = [[], []];
  let offset = 0;
  for (const [path, text] of Object.entries(files)) {
    const [name, data, packed] = [Buffer.from(path), Buffer.from(text), deflateRawSync(text)];
    const sizes = [u32(crc32(data)), u32(packed.length), u32(data.length), u16(name.length), u16(0)];
    const facts = [u16(20), u16(0), u16(8), u32(0), ...sizes];
    const entry = Buffer.concat([u32(0x04034b50), ...facts, name, packed]);
    directory.push(Buffer.concat([u32(0x02014b50), u16(20), ...facts, Buffer.alloc(10), u32(offset), name]));
    entries.push(entry);
    offset += entry.length;
  }
  const [listing, count] = [Buffer.concat(directory), u16(directory.length)];
  const end = [u32(0x06054b50), u32(0), count, count, u32(listing.length), u32(offset), u16(0)];
  return Buffer.concat([...entries, listing, ...end]);
}

/** An XLSX file with the rows on its second sheet. A cell is text, a number, `{ date: serial }`, `{ padded: number }` (five digits) or null. */
export function workbook(rows) {
  const strings = [];
  const cell = (value, at) => {
    if (value === null) return "";
    if (typeof value === "string") return `<c r="${at}" t="s"><v>${strings.push(value) - 1}</v></c>`;
    return `<c r="${at}" s="${value.date ? 1 : value.padded ? 2 : 0}"><v>${value.date ?? value.padded ?? value}</v></c>`;
  };
  const sheet = rows.map(
    (cells, row) =>
      `<row r="${row + 1}">${cells.map((value, column) => cell(value, "ABCDEFGHIJ"[column] + (row + 1))).join("")}</row>`,
  );
  const link = (id, type, target) => `<Relationship Id="${id}" Type="relationships/${type}" Target="${target}.xml"/>`;
  return zip({
    "xl/worksheets/one.xml": `<worksheet><sheetData>${sheet.join("")}</sheetData></worksheet>`,
    "xl/notes.xml": `<worksheet><sheetData><row><c t="inlineStr"><is><t>Read me</t></is></c></row></sheetData></worksheet>`,
    "xl/workbook.xml": `<workbook><sheets><sheet name="Notes" r:id="n"/><sheet name="One" r:id="a"/></sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${link("n", "worksheet", "notes")}${link("a", "worksheet", "worksheets/one")}${link("b", "sharedStrings", "strings")}${link("c", "styles", "styles")}</Relationships>`,
    "xl/strings.xml": `<sst>${strings.map((text) => `<si><t>${text.replaceAll("&", "&amp;")}</t></si>`).join("")}</sst>`,
    "xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
  });
}
