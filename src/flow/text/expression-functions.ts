import { round } from "./decimal";
import { finite, joinText, toNumber, toText } from "./expression-operators";

type Callable = (...values: unknown[]) => unknown;

const FUNCTIONS = new Map<string, Callable>([
  ["number", (value) => finite(toNumber(value))],
  ["text", toText],
  ["abs", (value) => finite(Math.abs(toNumber(value)))],
  ["floor", (value) => finite(Math.floor(toNumber(value)))],
  ["ceil", (value) => finite(Math.ceil(toNumber(value)))],
  ["min", (...values) => finite(Math.min(...values.map(toNumber)))],
  ["max", (...values) => finite(Math.max(...values.map(toNumber)))],
  ["round", (value, digits = 0) => finite(round(toNumber(value), toNumber(digits)))],
]);

const METHODS = new Map<string, Callable>([
  [
    "includes",
    (within, part) => (Array.isArray(within) ? within.includes(part) : toText(within).includes(toText(part))),
  ],
  ["startsWith", (text, part) => toText(text).startsWith(toText(part))],
  ["endsWith", (text, part) => toText(text).endsWith(toText(part))],
  ["toLowerCase", (text) => toText(text).toLowerCase()],
  ["toUpperCase", (text) => toText(text).toUpperCase()],
  ["trim", (text) => toText(text).trim()],
  ["join", (items, separator = ", ") => (Array.isArray(items) ? joinText(items, toText(separator)) : toText(items))],
]);

export function checkCallable(kind: "function" | "method", name: string): string {
  const known = kind === "function" ? FUNCTIONS : METHODS;
  if (!known.has(name))
    throw new Error(`there is no ${kind} called ${name}; there are ${[...known.keys()].join(", ")}`);
  return name;
}

export function callFunction(name: string, values: unknown[]): unknown {
  return FUNCTIONS.get(name)?.(...values);
}

export function callMethod(name: string, object: unknown, values: unknown[]): unknown {
  return METHODS.get(name)?.(object, ...values);
}
