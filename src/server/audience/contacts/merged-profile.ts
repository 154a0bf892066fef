import { attributeKey, PROFILE_FIELDS } from "@/flow/backtest/profile";
import { changedTags } from "@/flow/intents";
import { type JsonObject, readKey } from "@/flow/json";
import type { Contact } from "@/server/platform/db";
import { factTimesOf } from "./fact-times";

/**
 * The details of two contacts that are one person. Where both have a value, `into` keeps its own, unless `prefers` is
 * `newer` and the other's is.
 */
export function mergedProfile(from: Contact, into: Contact, prefers: "newer" | "into"): Partial<Contact> {
  const [theirs, ours] = [factTimesOf(from), factTimesOf(into)];
  const factTimes = { ...theirs, ...ours };
  for (const [key, at] of Object.entries(theirs)) factTimes[key] = Math.max(at, ours[key] ?? 0);
  const pick = <Value>(key: string, their: Value, our: Value): Value =>
    prefers === "newer" && (theirs[key] ?? 0) > (ours[key] ?? 0) ? (their ?? our) : (our ?? their);
  const keys = Object.keys({ ...(from.attributes as JsonObject), ...(into.attributes as JsonObject) });
  const attributes = keys.map((key) => [
    key,
    pick(attributeKey(key), readKey(from.attributes, key), readKey(into.attributes, key)),
  ]);
  return {
    ...Object.fromEntries(PROFILE_FIELDS.map((key) => [key, pick(key, from[key], into[key])])),
    externalId: into.externalId ?? from.externalId,
    attributes: Object.fromEntries(attributes) as Contact["attributes"],
    tags: changedTags(into.tags, { addTags: from.tags }),
    createdAt: from.createdAt < into.createdAt ? from.createdAt : into.createdAt,
    factTimes,
  };
}
