const CODE = /^[\w.-]{1,100}$/;
const HEADING = /^((discount|coupon|promo|voucher)[ _-]?)?(codes?|coupons?)$/i;

/**
 * Reads pasted text or a file: a code on each line, one line of codes with commas between them, or a table with a
 * column headed "Code".
 */
export function readCodes(text: string): { codes: string[]; problem?: string } {
  const rows = text
    .split(/[\r\n]+/)
    .map((line) => line.split(/[,;\t]/).map((cell) => cell.trim().replace(/^"(.*)"$/, "$1")))
    .filter((cells) => cells.some(Boolean));
  const column = rows[0]?.findIndex((cell) => HEADING.test(cell)) ?? -1;
  // Otherwise an amount or a date beside each code would be given out as a code.
  if (column === -1 && rows.length > 1 && rows.some((cells) => cells.filter(Boolean).length > 1))
    return {
      codes: [],
      problem: "This has several columns. Head the one with the codes “Code”, or give one code a line.",
    };
  const codes = (column === -1 ? rows.flat() : rows.slice(1).map((cells) => cells[column] ?? "")).filter(Boolean);
  const bad = codes.find((code) => !CODE.test(code));
  if (bad === undefined) return { codes };
  return { codes: [], problem: `“${bad.slice(0, 40)}” is not a code. A code is up to 100 letters, digits, -, _ and .` };
}
