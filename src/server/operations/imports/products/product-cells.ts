import { quoteValue } from "@/flow/format-text";
import { isRoundedId, readYesOrNo } from "../cell-values";

export class RefusedRow extends Error {}

export function refuseRow(cause: string): never {
  throw new RefusedRow(cause);
}

/** An empty cell clears a value, and a missing column leaves it as it is. */
export const orNull = (text: string | undefined): string | null | undefined => (text === "" ? null : text);

export function readSku(text: string | undefined): string {
  if (!text) refuseRow("It has no SKU.");
  if (isRoundedId(text)) refuseRow(`A spreadsheet has rounded the SKU ${quoteValue(text)}. Format its column as text.`);
  return text;
}

export function readFlag(what: string, text: string | undefined): boolean | undefined {
  return text
    ? (readYesOrNo(text) ?? refuseRow(`${what} is ${quoteValue(text)}, which is neither yes nor no.`))
    : undefined;
}

/** "Clothing > Hoodies" gives both. The narrowest of each path come first, as the first is the product's `category`. */
export function categoriesIn(paths: string[]): string[] {
  const levels = paths.map((path) =>
    path
      .split(">")
      .map((name) => name.trim())
      .filter(Boolean)
      .reverse(),
  );
  return [...new Set([...levels.flatMap((names) => names.slice(0, 1)), ...levels.flat()])];
}
