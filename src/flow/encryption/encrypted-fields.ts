import { isObject, type JsonObject } from "../json";

/** Stands where an encrypted value was. Sent back as a value, it leaves the real one as it is. */
export const MASK = "••••••";

/** Stands where a sentence could have quoted one. */
export const HIDDEN = "Hidden, because it may hold encrypted data.";

export const QUERY_TYPES = ["none", "equality", "range"] as const;

export interface EncryptedField {
  type: "text" | "number" | "boolean" | "date";
  queryType: (typeof QUERY_TYPES)[number];
  min?: number | string;
  max?: number | string;
}

/** By attribute key. */
export type EncryptedFields = ReadonlyMap<string, EncryptedField>;

/** An empty value is no secret, and rules must be able to tell that it is empty. */
export function isEmpty(value: unknown): boolean {
  return value === undefined || value === null || value === "" || (Array.isArray(value) && value.length === 0);
}

/** The values that stand under an encrypted field's key, at any depth. */
export function valuesUnder(fields: EncryptedFields, data: unknown): unknown[] {
  if (typeof data !== "object" || data === null) return [];
  return Object.entries(data).flatMap(([key, value]) =>
    fields.has(key) && !isEmpty(value) ? [value] : valuesUnder(fields, value),
  );
}

/** A copy with the mask in place of each value that `isSecret` picks. */
export function masked<T>(data: T, isSecret: (value: unknown, key: string) => boolean): T {
  const visit = (value: unknown, key: string): unknown => {
    if (!isEmpty(value) && isSecret(value, key)) return MASK;
    if (Array.isArray(value)) return value.map((item) => visit(item, ""));
    return isObject(value) ? Object.fromEntries(Object.entries(value).map(([k, item]) => [k, visit(item, k)])) : value;
  };
  return visit(data, "") as T;
}

export function maskByKey<T>(fields: EncryptedFields, data: T): T {
  return masked(data, (_value, key) => fields.has(key));
}

/** Keeps the shape and no value. */
export function maskAll(data: JsonObject): JsonObject {
  return Object.fromEntries(Object.keys(data).map((key) => [key, MASK]));
}

/** Whether an encrypted field's key stands as a word anywhere in the data: in a rule, an expression or a template. */
export function mentions(fields: EncryptedFields, data: unknown): boolean {
  if (fields.size === 0) return false;
  // The letter of an escape such as \n would join the word after it.
  const text = JSON.stringify(data ?? null).replace(/\\./g, (escape) => (/[nrt]/.test(escape) ? " " : escape));
  return [...fields.keys()].some((key) => {
    const word = JSON.stringify(key)
      .slice(1, -1)
      .replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
    return new RegExp(`(?<![\\p{L}\\p{N}_])${word}(?![\\p{L}\\p{N}_])`, "u").test(text);
  });
}

/** A shorter value could equal another, or be part of a text, by chance. */
export function isTelling(value: unknown): boolean {
  return String(value).length >= 6;
}
