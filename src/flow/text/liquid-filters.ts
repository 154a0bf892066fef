import { type Liquid, toValue, toValueSync } from "liquidjs";
import { formatMoney } from "../money";
import { registerDateFilters } from "./date-filters";
import { add, divide, modulo, multiply, subtract } from "./decimal";
import { textColorOn } from "./text-color";

const CURRENCY_PATHS = [["order"], ["event", "properties"], ["tenant"]].map((path) => [...path, "currency"]);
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

export function registerFilters(engine: Liquid): void {
  registerArithmetic(engine);
  registerDateFilters(engine);

  engine.registerFilter("money", function (amount: unknown, currency?: unknown) {
    if (amount === undefined || amount === null) return amount;
    const code = currency ?? CURRENCY_PATHS.map((path) => this.context.getSync(path)).find(isCurrency);
    return formatMoney(Number(amount), String(code));
  });

  engine.registerFilter("text_color", (background: unknown) => textColorOn(String(background)));
}
