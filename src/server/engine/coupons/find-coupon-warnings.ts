import { couponKeysIn, writesMessages } from "@/flow/coupons";
import type { Program } from "@/flow/interpreter/program";
import { liquidReads } from "@/flow/text/liquid";
import type { Issue } from "@/flow/validation/inspection";
import { couponProblems } from "@/server/commerce";
import { loadTemplates } from "@/server/content";
import type { TenantScope } from "@/server/platform/db";

/** The coupons that a flow's steps name, or their templates do, and that would give no code. */
export async function findCouponWarnings(scope: TenantScope, { nodes, templateIds }: Program): Promise<Issue[]> {
  const templates = await loadTemplates(scope, templateIds, "latest");
  const warnings: Issue[] = [];
  for (const [nodeId, { implementation }] of nodes) {
    if (!implementation || !writesMessages(implementation.type)) continue;
    const { reads, references } = implementation.settings;
    const sources = references
      .flatMap(({ id }) => templates.get(id) ?? [])
      .flatMap(({ subject, body }) => [subject, body]);
    const keys = couponKeysIn([...reads.map(({ read }) => read), ...sources.flatMap(liquidReads)]);
    for (const message of await couponProblems(scope, keys)) warnings.push({ nodeId, message });
  }
  return warnings;
}
