import { add, divide, multiply, remainder, subtract } from "./decimal";

const MAX_TEXT_LENGTH = 1_000_000;

export function toText(value: unknown): string {
  if (value === undefined || value === null) return "";
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

export function joinText(parts: Iterable<unknown>, separator = ""): string {
  let text: string | undefined;
  for (const part of parts) {
    text = text === undefined ? toText(part) : text + separator + toText(part);
    if (text.length > MAX_TEXT_LENGTH)
      throw new Error(`the result is longer than ${MAX_TEXT_LENGTH.toLocaleString("en")} characters`);
  }
  return text ?? "";
}

/** Numbers often arrive as text, such as "12.50". Anything else is NaN, which fails every comparison. */
export function toNumber(value: unknown): number {
  if (typeof value === "number") return value;
  return typeof value === "string" && value.trim() !== "" ? Number(value) : NaN;
}

export function finite(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

function equal(left: unknown, right: unknown): boolean {
  if (typeof left === "number" || typeof right === "number") return toNumber(left) === toNumber(right);
  return (left ?? null) === (right ?? null);
}

function order(left: unknown, right: unknown): number {
  const difference = toNumber(left) - toNumber(right);
  if (!Number.isNaN(difference) || typeof left !== "string" || typeof right !== "string") return difference;
  return left < right ? -1 : Number(left > right);
}

const OPERATORS = {
  "==": equal,
  "!=": (left, right) => !equal(left, right),
  "===": (left, right) => left === right,
  "!==": (left, right) => left !== right,
  ">": (left, right) => order(left, right) > 0,
  ">=": (left, right) => order(left, right) >= 0,
  "<": (left, right) => order(left, right) < 0,
  "<=": (left, right) => order(left, right) <= 0,
  "+": (left, right) =>
    typeof left === "string" || typeof right === "string"
      ? joinText([left, right])
      : finite(add(toNumber(left), toNumber(right))),
  "-": (left, right) => finite(subtract(toNumber(left), toNumber(right))),
  "*": (left, right) => finite(multiply(toNumber(left), toNumber(right))),
  "/": (left, right) => finite(divide(toNumber(left), toNumber(right))),
  "%": (left, right) => finite(remainder(toNumber(left), toNumber(right))),
} satisfies Record<string, (left: unknown, right: unknown) => unknown>;

export function isOperator(operator: string): operator is keyof typeof OPERATORS {
  return Object.hasOwn(OPERATORS, operator);
}

export function applyOperator(operator: keyof typeof OPERATORS, left: unknown, right: unknown): unknown {
  return OPERATORS[operator](left, right);
}
