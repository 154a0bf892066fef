export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Reads one key of data. Inherited properties do not exist, which keeps prototypes out of reach. */
export function readKey(value: unknown, key: string): unknown {
  if (typeof value === "string") return key === "length" ? value.length : undefined;
  if (typeof value !== "object" || value === null) return undefined;
  return Object.hasOwn(value, key) ? (value as JsonObject)[key] : undefined;
}

/** Reads a dotted path such as `attributes.tier`. */
export function readPath(value: unknown, path: string): unknown {
  return path.split(".").reduce(readKey, value);
}

export const MAX_JSON_DEPTH = 64;

export function isTooDeep(value: unknown, allowed = MAX_JSON_DEPTH): boolean {
  if (typeof value !== "object" || value === null) return false;
  return allowed === 0 || Object.values(value).some((child) => isTooDeep(child, allowed - 1));
}

const NUL_OR_LONE_SURROGATE = /[\0\p{Surrogate}]/gu;

/** Replaces what Postgres cannot store, NUL and half of a surrogate pair, with U+FFFD. */
export function storableText(text: string): string {
  return text.replace(NUL_OR_LONE_SURROGATE, "\uFFFD");
}

/** `storableText` for every key and string in JSON data that is not too deep. */
export function storable<T>(value: T): T {
  if (typeof value === "string") return storableText(value) as T;
  if (Array.isArray(value)) return value.map(storable) as T;
  if (!isObject(value) || value instanceof Date) return value;
  return Object.fromEntries(Object.entries(value).map(([key, child]) => [storableText(key), storable(child)])) as T;
}
