import { Temporal } from "temporal-polyfill";
import type { JsonObject } from "@/flow/json";
import { quoted } from "@/flow/words";
import type { FieldType } from "../db/generated/client";
import type { Scope } from "../db/scope";

export type FieldTypes = ReadonlyMap<string, FieldType>;

export async function loadFieldTypes({ tx }: Scope): Promise<FieldTypes> {
  const fields = await tx.$queryRaw<{ key: string; type: FieldType }[]>`SELECT key, type FROM fields`;
  return new Map(fields.map(({ key, type }) => [key, type]));
}

const TYPE_WORDS: Record<FieldType, string> = {
  text: "text",
  number: "a number",
  boolean: "yes or no",
  date: "a date such as 2026-01-31",
};

/** The value as this type stores it, or undefined when it cannot be one. */
export function toFieldValue(type: FieldType, value: unknown): string | number | boolean | undefined {
  if (typeof value === "object") return undefined;
  const text = String(value).trim();
  if (type === "text") return String(value);
  if (type === "number")
    return /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text)) ? Number(text) : undefined;
  if (type === "boolean") return /^(true|yes|1)$/i.test(text) || (/^(false|no|0)$/i.test(text) ? false : undefined);
  try {
    return /^\d{4}-\d\d-\d\d/.test(text) ? Temporal.PlainDate.from(text.slice(0, 10)).toString() : undefined;
  } catch {
    return undefined;
  }
}

/** Gives attributes their fields' types. One that cannot have its type is left out, with a note. */
export function typedAttributes(attributes: JsonObject, types: FieldTypes, notes: string[] = []): JsonObject {
  if (types.size === 0) return attributes;
  return Object.fromEntries(
    Object.entries(attributes).flatMap(([key, value]) => {
      const type = types.get(key);
      const typed = type && value !== null ? toFieldValue(type, value) : value;
      if (type && typed === undefined)
        notes.push(`${key} must be ${TYPE_WORDS[type]}, so ${quoted(value)} was left out.`);
      return typed === undefined ? [] : [[key, typed]];
    }),
  );
}
