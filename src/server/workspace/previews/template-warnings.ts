import type { MessageContent } from "@/flow/facts";
import { truncateText } from "@/flow/format-text";
import { isObject, type JsonObject } from "@/flow/json";
import { findLinks } from "@/flow/text/find-links";
import { foreignTagComplaints } from "@/flow/text/foreign-tags";
import { liquidReads } from "@/flow/text/liquid";

export const WARNING_KINDS = ["unknown-variable", "no-fallback", "link", "size", "coupon"] as const;

export interface TemplateWarning {
  kind: (typeof WARNING_KINDS)[number];
  message: string;
}

const GMAIL_CLIPS_AT = 102_000;
const FIXED_SHAPES = ["contact", "order", "tenant"];
const PLACEHOLDER = /\{\{-?([^{}]*)\}\}/g;
const OFTEN_MISSING = /^(contact\.(firstName|lastName|phone|externalId|timezone|attributes)|event\.properties)\b/;
const TYPED_LINK = /\bhttps?[:/]\S*/gi;

function whyUnknown(
  path: string[],
  variables: JsonObject,
  attributes: ReadonlyMap<string, unknown>,
): string | undefined {
  const [root = "", key, attribute] = path;
  // `couponWarnings` covers these.
  if (root === "coupons" && key) return undefined;
  if (!Object.hasOwn(variables, root)) return "is not a known variable. It has a value only if the flow gives it one";
  const value = variables[root];
  if (key && FIXED_SHAPES.includes(root) && isObject(value) && !Object.hasOwn(value, key))
    return "is not a known variable. Check its spelling";
  if (root === "contact" && key === "attributes" && attribute && !attributes.has(attribute))
    return "is not one of your contacts’ fields";
}

export function variableWarnings(
  { subject, body }: MessageContent,
  variables: JsonObject,
  attributes: ReadonlyMap<string, unknown>,
): TemplateWarning[] {
  const unknown = new Map<string, string>();
  for (const path of [...liquidReads(subject), ...liquidReads(body)]) {
    const why = whyUnknown(path, variables, attributes);
    if (why) unknown.set(path.join("."), why);
  }
  const source = `${subject}\n${body}`;
  const tested = new Set([...source.matchAll(/\b(?:if|elsif|and) +([^\s%]+)/g)].map((match) => match[1]));
  const bare = new Set<string>();
  for (const [, inside = ""] of source.matchAll(PLACEHOLDER)) {
    const path =
      inside
        .trim()
        .split(/\|| -$/)[0]
        ?.trimEnd() ?? "";
    if (OFTEN_MISSING.test(path) && !/\|\s*default\b/.test(inside) && !tested.has(path) && !unknown.has(path))
      bare.add(path);
  }
  return [
    ...[...unknown].map(([path, why]): TemplateWarning => ({ kind: "unknown-variable", message: `“${path}” ${why}.` })),
    ...[...bare].map((path): TemplateWarning => ({
      kind: "no-fallback",
      message: `“${path}” has no fallback, so the email is held for anyone who lacks it.`,
    })),
  ];
}

export function mergeTagWarnings(content: MessageContent): TemplateWarning[] {
  return (["subject", "body"] as const).flatMap((field) =>
    foreignTagComplaints(content[field]).map((complaint): TemplateWarning => ({
      kind: "unknown-variable",
      message: `The ${field} ${complaint}`,
    })),
  );
}

function linkProblem(link: string): string | undefined {
  const named = `The link “${truncateText(link, 60)}”`;
  if (!link) return "A link or button has no address.";
  if (/^(mailto:.+@|tel:.|sms:.|#.)/i.test(link)) return undefined;
  if (!/^https?:\/\/[^/]/i.test(link)) return `${named} must start with https://.`;
  if (/[{}]/.test(link)) return `${named} has a placeholder that is not closed.`;
  if (/\s/.test(link)) return `${named} has a space in it.`;
  if (!URL.canParse(link) || /^https?:\/\/https?[:/]/i.test(link)) return `${named} is not a valid address.`;
  if (new URL(link).hostname === "example.com") return `${named} is only an example. Put in your own address.`;
}

export function linkWarnings({ html, text }: { html: string | null; text: string }): TemplateWarning[] {
  const links = html === null ? (text.match(TYPED_LINK) ?? []) : findLinks(html).map(({ url }) => url);
  const problems = new Set(links.flatMap((link) => linkProblem(link) ?? []));
  return [...problems].map((message) => ({ kind: "link", message }));
}

export function sizeWarnings(bytes: number): TemplateWarning[] {
  if (bytes <= GMAIL_CLIPS_AT) return [];
  const message = `It is ${Math.ceil(bytes / 1_000)} KB as sent. Gmail hides everything past 102 KB, the unsubscribe link included.`;
  return [{ kind: "size", message }];
}
