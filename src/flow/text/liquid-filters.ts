import { type Liquid, toValue, toValueSync } from "liquidjs";
import type { ProductKeys } from "../facts";
import { isObject, type JsonObject } from "../json";
import { formatMoney } from "../money";
import { productMatcher } from "../orders/product-matcher";
import { registerDateFilters } from "./date-filters";
import { add, divide, modulo, multiply, subtract } from "./decimal";
import { textColorOn } from "./text-color";

const CURRENCY_PATHS = [["order"], ["event", "properties"], ["product"], ["tenant"]].map((path) => [
  ...path,
  "currency",
]);
const isCurrency = (value: unknown): boolean => typeof value === "string" && /^[a-z]{3}$/i.test(value);

/** As in Liquid, what is not a number counts as 0. */
const toNumber = (value: unknown): number => Number(toValue(value)) || 0;

function registerArithmetic(engine: Liquid): void {
  for (const [name, operate] of Object.entries({ plus: add, minus: subtract, times: multiply, modulo }))
    engine.registerFilter(name, (left: unknown, right: unknown) => operate(toNumber(left), toNumber(right)));

  engine.registerFilter("divided_by", (left: unknown, right: unknown, roundsDown?: unknown) => {
    const quotient = divide(toNumber(left), toNumber(right));
    return toNumber(roundsDown) ? Math.floor(quotient) : quotient;
  });

  engine.registerFilter("sum", function (list: unknown, property?: unknown) {
    const path = property ? String(property).split(".") : [];
    return [toValue(list) as unknown]
      .flat()
      .reduce<number>((sum, item) => add(sum, toNumber(toValueSync(this.context._getFromScope(item, path)))), 0);
  });
}

/** `items | matching: skus: …, categories: …` keeps the items that a product split with those lists would match. */
function matching(items: unknown, ...settings: unknown[]): unknown[] {
  const listOf = (name: string): string[] =>
    settings
      .flatMap((setting) => (Array.isArray(setting) && setting[0] === name ? (toValue(setting[1]) ?? []) : []))
      .map(String);
  const isListed = productMatcher({ skus: listOf("skus"), categories: listOf("categories") });
  // An event's own list can hold anything.
  const keysOf = (item: JsonObject) => ({ ...item, categories: [item.categories].flat() }) as ProductKeys;
  return Array.isArray(items) ? items.filter((item) => isObject(item) && isListed(keysOf(item))) : [];
}

export function registerFilters(engine: Liquid): void {
  registerArithmetic(engine);
  registerDateFilters(engine);

  engine.registerFilter("money", function (amount: unknown, currency?: unknown) {
    if (amount === undefined || amount === null) return amount;
    const code = currency ?? CURRENCY_PATHS.map((path) => this.context.getSync(path)).find(isCurrency);
    return formatMoney(Number(amount), String(code));
  });

  engine.registerFilter("matching", function (items: unknown, ...settings: unknown[]) {
    this.context.memoryLimit.use(Array.isArray(items) ? items.length : 0);
    return matching(items, ...settings);
  });

  engine.registerFilter("text_color", (background: unknown) => textColorOn(String(background)));
}
