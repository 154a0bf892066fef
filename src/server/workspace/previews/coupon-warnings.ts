import { couponFilterProblem, couponKeysIn } from "@/flow/coupons";
import type { MessageContent } from "@/flow/facts";
import { liquidReads } from "@/flow/text/liquid";
import { couponProblems } from "@/server/commerce";
import type { TenantScope } from "@/server/platform/db";
import type { TemplateWarning } from "./template-warnings";

export async function couponWarnings(
  scope: TenantScope,
  { subject, body }: MessageContent,
): Promise<TemplateWarning[]> {
  const keys = couponKeysIn([...liquidReads(subject), ...liquidReads(body)]);
  if (keys.length === 0) return [];
  const unsafe = couponFilterProblem(`${subject}\n${body}`, keys) ?? [];
  return [...(await couponProblems(scope, keys)), unsafe].flat().map((message) => ({ kind: "coupon", message }));
}
