import { Readable } from "node:stream";
import { toEmailAddress } from "@/flow/email-address";
import { toPhoneNumber } from "@/server/audience";
import { RequestError } from "@/server/platform";
import { detectFileFormat } from "../detect-file-format";
import { fileToText } from "../file-to-text";
import { parseRows } from "../parse-rows";
import { decodeWestern, type LegacyDecoder } from "../text/decode-text";
import { UnknownEncoding } from "../text/encodings";

const MAX_ADDRESSES = 100_000;
const MAX_CHARACTERS = 10_000_000;
const HEAD_BYTES = 200_000;
const PHONE_HEADER = /phone|mobile|sms/i;

const tooLong = () =>
  new RequestError("PAYLOAD_TOO_LARGE", "A list can have 100,000 rows and 10 MB of text. Split it.");

/** Only the addresses matter, so the code page of the rest need not be known. */
const decodeAddresses: LegacyDecoder = (line) => {
  const text = line.toString("latin1");
  if (!text.split(/[\0- ,;<>"]/).some((word) => word.includes("@") && /[^ -~]/.test(word))) return text;
  try {
    return decodeWestern(line);
  } catch (error) {
    if (!(error instanceof UnknownEncoding)) throw error;
    throw new RequestError("BAD_REQUEST", "An address is in an unknown text encoding. Save the file as “CSV UTF-8”.");
  }
};

async function toUtf8(file: Buffer): Promise<Buffer> {
  let text = "";
  for await (const part of fileToText("contacts", Readable.from([file]), decodeAddresses)) {
    text += part;
    if (text.length > MAX_CHARACTERS) throw tooLong();
  }
  return Buffer.from(text.replace(/^\ufeff/, ""));
}

/** The email addresses in a cell. One inside a sentence, such as a bounce explanation, is ignored. */
function emailsIn(cell: string): string[] {
  if (!cell.includes("@")) return [];
  return cell.split(/[,;|\t\r\n]/).flatMap((part) => {
    const bare = /^[^<>@]*<([^<>]+)>$/.exec(part.trim())?.[1] ?? part.trim();
    const addresses = bare.split(/\s+/).map((word) => toEmailAddress(word.replace(/^mailto:|^'(?=.*'$)|'$/gi, "")));
    return addresses.every((address) => address !== undefined) ? addresses : [];
  });
}

/** Reads email addresses and phone numbers from a table or plain list. Rows with neither are returned in `skipped`. */
export async function readAddresses(
  file: Buffer,
  country: string | null,
): Promise<{ addresses: string[]; skipped: { row: number; text: string }[] }> {
  const bytes = await toUtf8(file);
  const { delimiter, headers, start } = detectFileFormat(
    "contacts",
    bytes.subarray(0, HEAD_BYTES),
    bytes.length <= HEAD_BYTES,
  );
  const rows = parseRows(bytes, delimiter, { from: { offset: 0, line: 0 }, limit: MAX_ADDRESSES + 2, isEnd: true });
  if (rows.length > MAX_ADDRESSES + 1) throw tooLong();
  if (bytes.toString("utf8", rows.at(-1)?.end).trim())
    throw new RequestError("BAD_REQUEST", `Row ${rows.length + 1} opens a quotation mark that is never closed.`);

  const isTable = headers.some((header) => /mail|phone|mobile|sms/i.test(header) && !header.includes("@"));
  const addresses = new Set<string>();
  const skipped: { row: number; text: string }[] = [];
  for (const { line, cells } of rows) {
    const filled = cells.filter(Boolean);
    const emails = cells.flatMap(emailsIn);
    // In a row with several columns, bare digits could be an id rather than a phone number.
    const isPhone = (cell: string, column: number) =>
      cell.startsWith("+") || filled.length === 1 || PHONE_HEADER.test(headers[column] ?? "");
    // A table row with an email address is an email opt-out, so do not suppress its phone number.
    const numbers = isTable && filled.some((cell) => cell.includes("@")) ? [] : cells.filter(isPhone);
    const found = [...emails, ...numbers.flatMap((cell) => toPhoneNumber(cell, country) ?? [])];
    for (const address of found) addresses.add(address);
    const isHeading = isTable && line <= start.line;
    if (found.length === 0 && filled.length > 0 && !isHeading)
      skipped.push({ row: line, text: filled.join(", ").slice(0, 100) });
  }
  if (addresses.size > MAX_ADDRESSES) throw tooLong();
  if (addresses.size === 0)
    throw new RequestError("BAD_REQUEST", "The list has no email address, and no phone number with its country code.");
  return { addresses: [...addresses], skipped };
}
