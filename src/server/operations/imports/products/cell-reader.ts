import { Temporal } from "temporal-polyfill";
import { quoteValue } from "@/flow/format-text";
import type { TenantScope } from "@/server/platform/db";
import { isRoundedId, readYesOrNo } from "../cell-values";
import { currencyIn, parseNumberBothWays } from "../read-number";
import type { ProductRows } from "./product-rows";

export class RefusedRow extends Error {}

export function refuseRow(cause: string): never {
  throw new RefusedRow(cause);
}

export interface ReadingOptions {
  decimal?: "point" | "comma";
  currency?: string;
}

/** The separator that the file's prices agree on, if they show one. */
function decimalOf({ rows }: ProductRows): ReadingOptions["decimal"] {
  const seen = new Set<ReadingOptions["decimal"]>();
  for (const { cells } of rows)
    for (const text of [cells.price, cells.salePrice]) {
      const { point, comma } = parseNumberBothWays(text ?? "");
      if ((point === undefined) !== (comma === undefined)) seen.add(point === undefined ? "comma" : "point");
    }
  return seen.size === 1 ? [...seen][0] : undefined;
}

/** Reads the values that all formats have. Each method refuses the row where it would have to guess. */
export class CellReader {
  /** True once a price has been read whose currency nothing named. */
  assumedCurrency = false;
  private readonly decimal: ReadingOptions["decimal"];
  private readonly currency: string | undefined;
  private readonly today: string;
  private readonly signs = new Map<string, string>();

  constructor(
    private readonly file: ProductRows,
    options: ReadingOptions,
    private readonly moment: Pick<TenantScope, "tenant" | "now">,
  ) {
    this.decimal = options.decimal ?? decimalOf(file);
    this.currency = file.currency ?? options.currency;
    const instant = Temporal.Instant.fromEpochMilliseconds(moment.now.getTime());
    this.today = instant.toZonedDateTimeISO(moment.tenant.timezone).toPlainDate().toString();
  }

  number(what: string, text: string): number {
    const { point, comma } = parseNumberBothWays(text);
    if (point === undefined || comma === undefined || point === comma)
      return point ?? comma ?? refuseRow(`The ${what} ${quoteValue(text)} is not a number.`);
    const decimal = this.decimal ?? (this.file.hasDecimalPoints && text.includes(".") ? "point" : undefined);
    if (decimal) return decimal === "point" ? point : comma;
    return refuseRow(
      `The ${what} ${quoteValue(text)} could have decimals or thousands. Import the file again, and choose its decimal separator.`,
    );
  }

  /** `column` is the currency that the row gives apart from its price. */
  price(text: string | undefined, column?: string): { price: number; currency?: string } {
    if (!text) refuseRow("It has no price.");
    const price = this.number("price", text);
    const [written, given] = [currencyIn(text), column?.toUpperCase() || undefined];
    if (written && given && written !== given)
      refuseRow(`The price ${quoteValue(text)} is not in ${quoteValue(given)}.`);
    const currency = written ?? given ?? this.currency;
    const sign = written ? undefined : /\p{Sc}|kr|zł|Kč/u.exec(text.normalize("NFKC"))?.[0];
    const meant = currency ?? this.moment.tenant.currency;
    if (sign && /^[A-Z]{3}$/.test(meant) && !this.signOf(meant).includes(sign))
      refuseRow(`The price ${quoteValue(text)} is not in ${meant}. Import the file again, and name its currency.`);
    this.assumedCurrency ||= !currency;
    return { price, currency };
  }

  private signOf(currency: string): string {
    const sign =
      this.signs.get(currency) ??
      (0).toLocaleString("en", { style: "currency", currency, currencyDisplay: "narrowSymbol" });
    this.signs.set(currency, sign);
    return sign;
  }

  /** Whether a sale with these bounds, either of which may be empty, is on now. */
  isOnSale(start = "", end = ""): boolean {
    return (!start || this.compareWithNow(start) <= 0) && (!end || this.compareWithNow(end) >= 0);
  }

  /** A time with no zone counts as its whole day in the tenant's. */
  private compareWithNow(text: string): number {
    const day = /^\d{4}-\d\d-\d\d(?!\d)/.exec(text)?.[0];
    const hasZone = /:\d\d(\.\d+)? ?(Z|[-+]\d\d:?\d\d)$/.test(text);
    const difference = hasZone
      ? Date.parse(text) - this.moment.now.getTime()
      : Date.parse(day ?? "") - Date.parse(this.today);
    if (!day || Number.isNaN(difference))
      refuseRow(`The sale’s date ${quoteValue(text)} is not written as 2026-01-31.`);
    return difference;
  }

  stock(text: string | undefined): number | null | undefined {
    if (text === undefined) return undefined;
    return text ? this.number("stock", text) : null;
  }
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
