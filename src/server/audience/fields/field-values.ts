import { Temporal } from "temporal-polyfill";
import { readDay } from "@/flow/dates";
import { type EncryptedField, MASK } from "@/flow/encryption/encrypted-fields";
import { quoteValue } from "@/flow/format-text";
import type { JsonObject } from "@/flow/json";
import type { FieldType, TenantScope } from "@/server/platform/db";

type FieldTypeInfo = { type: FieldType; encryption: Pick<EncryptedField, "min" | "max"> | null; zone: string };

export type FieldTypes = ReadonlyMap<string, FieldTypeInfo>;

export async function loadFieldTypes({ tx, tenant }: TenantScope): Promise<FieldTypes> {
  const fields = await tx.$queryRaw<
    (Omit<FieldTypeInfo, "zone"> & { key: string })[]
  >`SELECT key, type, encryption FROM fields`;
  return new Map(fields.map(({ key, ...typing }) => [key, { ...typing, zone: tenant.timezone }]));
}

const TYPE_DESCRIPTIONS: Record<FieldType, string> = {
  text: "text",
  number: "a number",
  boolean: "yes or no",
  date: "a date such as 2026-01-31",
};

/** Converts a value to the field type. An instant becomes its day in `zone`. Undefined if it cannot be converted. */
export function toFieldValue(type: FieldType, value: unknown, zone: string): string | number | boolean | undefined {
  if (typeof value === "object") return undefined;
  const text = String(value).trim();
  if (type === "text") return String(value);
  if (type === "number")
    return /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text)) ? Number(text) : undefined;
  if (type === "boolean") return /^(true|yes|1)$/i.test(text) || (/^(false|no|0)$/i.test(text) ? false : undefined);
  try {
    const day = readDay(text, zone);
    return day && Temporal.PlainDate.from(day).toString();
  } catch {
    return undefined;
  }
}

/** The requirement that the value fails, such as "a number" or "18 or above". Undefined if it is valid. */
export function unmetRequirement({ type, encryption, zone }: FieldTypeInfo, value: unknown): string | undefined {
  const typed = toFieldValue(type, value, zone);
  if (typed === undefined) return TYPE_DESCRIPTIONS[type];
  const { min, max } = encryption ?? {};
  if (min !== undefined && typed < min) return `${min} or above`;
  return max !== undefined && typed > max ? `${max} or below` : undefined;
}

/** Converts attributes to their fields' types. An invalid value is dropped, with an explanation added to `notes`. */
export function typedAttributes(attributes: JsonObject, types: FieldTypes, notes: string[] = []): JsonObject {
  if (types.size === 0) return attributes;
  return Object.fromEntries(
    Object.entries(attributes).flatMap(([key, value]) => {
      const field = types.get(key);
      if (!field || value === null) return [[key, value]];
      if (field.encryption && value === MASK) return [];
      const needed = unmetRequirement(field, value);
      if (needed)
        notes.push(`${key} must be ${needed}, so ${field.encryption ? "its value" : quoteValue(value)} was left out.`);
      return needed ? [] : [[key, toFieldValue(field.type, value, field.zone)]];
    }),
  );
}
