import { isObject, type JsonObject } from "./json";
import type { NodeType } from "./node-type";

// A message is rendered with a sample in place of each coupon's code. Only delivery swaps it for a real one, so
// nothing that merely renders a message can use a code.

const SAMPLE = /SAMPLE-[A-Z0-9]{8}/gi;

/** Made from the random end of the coupon's id, so that a shopper's own text cannot draw a code. */
export function sampleCode(couponId: string): string {
  return `SAMPLE-${parseInt(couponId.slice(-10), 16).toString(32).padStart(8, "0").toUpperCase()}`;
}

/** Whatever looks like a sample, in upper case: a filter or a heading may have changed that. */
export function samplesIn({ subject, html, text }: { subject: string; html: string | null; text: string }): string[] {
  const found = [subject, html ?? "", text].flatMap((part) => part.match(SAMPLE) ?? []);
  return [...new Set(found.map((sample) => sample.toUpperCase()))];
}

export function replaceSamples(text: string, codes: ReadonlyMap<string, string>): string {
  return text.replace(SAMPLE, (sample) => codes.get(sample.toUpperCase()) ?? sample);
}

/** Only these steps get `coupons`. Any other could pass a sample on to where delivery cannot swap it for a code. */
export const writesMessages = (type: NodeType | undefined): boolean => type?.category === "message" && !!type.decide;

/** Adds `coupons` to a message's variables. A list or an object that the run has under that name can still be read. */
export function addCoupons<Variables extends JsonObject>(variables: Variables, samples?: JsonObject): Variables {
  if (!samples) return variables;
  const own = variables.coupons;
  const copy = Array.isArray(own) ? [...(own as unknown[])] : { ...(isObject(own) && own) };
  return Object.assign(variables, { coupons: Object.assign(copy, samples) });
}

/** What to put between `{{` and `}}`. */
export function couponVariable(key: string): string {
  return /^[A-Za-z]\w*$/.test(key) ? `coupons.${key}` : `coupons["${key}"]`;
}

export function couponKeysIn(reads: string[][]): string[] {
  return [...new Set(reads.flatMap(([name, key]) => (name === "coupons" && key ? [key] : [])))];
}

/** Filters work on the sample, not on the code. These leave it whole, so that delivery still finds it. */
const SAFE_FILTERS = ["default", "upcase", "downcase", "strip", "escape", "url_encode", "append", "prepend", "raw"];
const FILTERED = /(?:\{\{-?|=)\s*coupons(?:\.|\[\s*["'])([\w-]+)[^{}|%]*(\|[^{}%]*)/g;

/** Says if one of these coupons is written through a filter that would leave a piece of its sample to be sent. */
export function couponFilterProblem(source: string, keys: string[]): string | undefined {
  if (!source.includes("coupons")) return undefined;
  for (const [, key = "", filters = ""] of source.matchAll(FILTERED)) {
    const names = [...filters.replace(/"[^"]*"|'[^']*'/g, "").matchAll(/\|\s*(\w+)/g)].map(([, name = ""]) => name);
    const unsafe = keys.includes(key) && names.find((name) => !SAFE_FILTERS.includes(name));
    if (unsafe) return `The filter “${unsafe}” would spoil the coupon’s code. Remove it.`;
  }
  return undefined;
}
