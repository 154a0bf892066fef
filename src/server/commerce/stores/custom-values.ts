import { type JsonObject, readKey, readPath } from "@/flow/json";
import { findFieldByName } from "@/server/audience";
import type { TenantScope } from "@/server/platform/db";
import type { CustomValue } from "./snapshots";

const MAX_VALUES = 500;

/** The entries of a list such as `[{ "name": "size", "value": "M" }]`. */
export function pairsAt(body: unknown, path: string, nameKey: string, valueKey = "value"): CustomValue[] {
  const list = readPath(body, path);
  return (Array.isArray(list) ? list : []).flatMap((item): CustomValue[] => {
    const name = readKey(item, nameKey);
    return typeof name === "string" ? [[name, readPath(item, valueKey)]] : [];
  });
}

const hasValue = ([, value]: CustomValue): boolean =>
  ["string", "number", "boolean"].includes(typeof value) && String(value).trim() !== "";

/** Returns a function that keeps the custom values whose names match a declared field, and drops the rest. */
export async function loadAttributeReader(
  { tx }: TenantScope,
  snapshots: { customValues?: CustomValue[] }[],
): Promise<(values: CustomValue[] | undefined) => JsonObject> {
  const fields = snapshots.some(({ customValues }) => customValues?.length) ? await tx.field.findMany() : [];
  return (values = []) =>
    Object.fromEntries(
      (fields.length > 0 ? values.filter(hasValue).slice(0, MAX_VALUES) : []).flatMap(([name, value]) => {
        const field = findFieldByName(fields, name);
        return field ? [[field.key, value]] : [];
      }),
    );
}
