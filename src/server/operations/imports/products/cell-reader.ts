import { quoteValue } from "@/flow/format-text";
import { UNIT_MS } from "@/flow/time";
import type { TenantScope } from "@/server/platform/db";
import { dateClue, readDateTime } from "../read-date";
import { currencyIn, parseNumberBothWays } from "../read-number";
import { refuseRow } from "./product-cells";
import type { ProductRows } from "./product-rows";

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

function knownOrder(date: string): "dmy" | "mdy" | undefined {
  const clue = dateClue(date);
  return clue === "openDate" ? undefined : clue;
}

/** Reads the values that all formats have. Each method refuses the row where it would have to guess. */
export class CellReader {
  /** True once a price has been read whose currency nothing named. */
  assumedCurrency = false;
  private readonly decimal: ReadingOptions["decimal"];
  private readonly currency: string | undefined;
  private readonly signs = new Map<string, string>();

  constructor(
    private readonly file: ProductRows,
    options: ReadingOptions,
    private readonly moment: Pick<TenantScope, "tenant" | "now">,
  ) {
    this.decimal = options.decimal ?? decimalOf(file);
    this.currency = file.currency ?? options.currency;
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

  /** Whether a sale with these bounds, either of which may be empty, is on now. A bare last day is part of it. */
  isOnSale(start = "", end = ""): boolean {
    const { now, tenant } = this.moment;
    const isOnIf = (order: "dmy" | "mdy"): boolean => {
      const timeOf = (text: string): number =>
        readDateTime(text, { order: knownOrder(text) ?? order, now, timezone: tenant.timezone })?.getTime() ??
        refuseRow(`The sale’s date ${quoteValue(text)} is not a date.`);
      const lastDay = end.includes(":") ? 0 : UNIT_MS.days;
      return (!start || timeOf(start) <= now.getTime()) && (!end || now.getTime() < timeOf(end) + lastDay);
    };
    const isOn = isOnIf("dmy");
    if (isOn !== isOnIf("mdy"))
      refuseRow("Day and month cannot be told apart in the sale’s dates. Write them as 2026-01-31.");
    return isOn;
  }

  stock(text: string | undefined): number | null | undefined {
    if (text === undefined) return undefined;
    return text ? this.number("stock", text) : null;
  }
}
