import { evaluateRule } from "@/flow/rules/evaluate-rule";
import { segmentsIn } from "@/flow/rules/rule";
import { UNIT_MS } from "@/flow/time";
import type { SkipReason } from "@/server/delivery";
import { Prisma, type TenantScope, withinSliceBytes } from "@/server/platform/db";
import { loadRunFacts } from "../runs/load-run-facts";
import type { StoredRun } from "../runs/stored-run";

/** A message that was queued more recently than this has just had its flow's exit condition checked. */
const FRESH_MS = UNIT_MS.minutes;

/**
 * Rechecks the flow's exit condition for delayed messages (after quiet hours, say). Returns [id, reason] for each to
 * skip.
 */
export async function recheckExits(
  scope: TenantScope,
  messages: { id: string; runId: string | null; createdAt: Date }[],
): Promise<(readonly [string, SkipReason])[]> {
  const waited = messages.filter(
    ({ runId, createdAt }) => runId && scope.now.getTime() - createdAt.getTime() >= FRESH_MS,
  );

  const exits = new Map<string | null, SkipReason>();
  for (let left = waited.map(({ runId }) => runId); left.length > 0;) {
    const withExitRule = Prisma.sql`
      SELECT * FROM runs WHERE id = ANY(${left}::uuid[])
        AND "versionId" IN (SELECT id FROM flow_versions WHERE definition #> '{settings,exitRule}' IS NOT NULL)`;
    const runs = await scope.tx.$queryRaw<StoredRun[]>(
      withinSliceBytes(withExitRule, ["trigger", "context", "sealed"]),
    );
    if (runs.length === 0) break;
    for (const [id, reason] of await findExits(scope, runs)) exits.set(id, reason);
    const checked = new Set<string | null>(runs.map(({ id }) => id));
    left = left.filter((id) => !checked.has(id));
  }
  return waited.flatMap(({ id, runId }) => {
    const reason = exits.get(runId);
    return reason ? [[id, reason] as const] : [];
  });
}

/** Returns [run id, reason] for each run whose contact now meets the exit condition. */
async function findExits(scope: TenantScope, runs: StoredRun[]): Promise<(readonly [string, SkipReason])[]> {
  const { programs, contacts, runContexts } = await loadRunFacts(scope, runs);
  return runs.flatMap(({ id: runId, versionId, contactId, trigger, context: { entered } }) => {
    const rule = programs.get(versionId)?.exitRule;
    const runContext = runContexts.of(contacts.get(contactId ?? "") ?? null);
    const result =
      rule &&
      segmentsIn(rule).every((id) => runContext.segments.has(id)) &&
      evaluateRule(rule, { ...runContext, trigger, entered });
    return result && result.matches ? [[runId, { code: "exit-rule", verdict: result.reason }] as const] : [];
  });
}
