import { couponKeysIn } from "@/flow/coupons";
import type { MessageContent } from "@/flow/facts";
import { liquidReads } from "@/flow/text/liquid";
import { couponProblems } from "@/server/commerce";
import type { TenantScope } from "@/server/platform/db";
import type { TemplateWarning } from "./template-warnings";

/** Filters work on the sample, not on the code. These leave it whole, so that delivery still finds it. */
const SAFE_FILTERS = ["default", "upcase", "downcase", "strip", "escape", "url_encode", "append", "prepend", "raw"];

export async function couponWarnings(
  scope: TenantScope,
  { subject, body }: MessageContent,
): Promise<TemplateWarning[]> {
  const keys = couponKeysIn([...liquidReads(subject), ...liquidReads(body)]);
  if (keys.length === 0) return [];
  const filters = [...`${subject}\n${body}`.matchAll(/\{\{-?\s*coupons[.[][^{}]*\}\}/g)].flatMap(([placeholder]) =>
    [...placeholder.matchAll(/\|\s*(\w+)/g)].map(([, name = ""]) => name),
  );
  const unsafe = [...new Set(filters)]
    .filter((name) => !SAFE_FILTERS.includes(name))
    .map((name) => `The filter “${name}” may keep a coupon’s sample from being swapped for a real code. Remove it.`);
  return [...(await couponProblems(scope, keys)), ...unsafe].map((message) => ({ kind: "coupon", message }));
}
