import { z } from "zod";
import type { Prisma, TenantScope } from "@/server/platform/db";
import { loadCards } from "./load-cards";
import { MESSAGE_REASONS } from "./public-message-codes";
import { type FlowPeriod, REASON_GROUPS, reasonFacts, type ReasonGroupName } from "./reason-facts";
import { REFUSAL_REASONS, RUN_REASONS } from "./reasons";

const reasonSchema = z.object({
  code: z.string(),
  label: z.string(),
  count: z.number(),
  /** How many of `count` were pruned, so that their contacts can no longer be listed. */
  pruned: z.number(),
});

export const reasonTotalsSchema = z.object({
  from: z.string(),
  to: z.string(),
  groups: z.array(z.object({ group: z.enum(REASON_GROUPS), total: z.number(), reasons: z.array(reasonSchema) })),
});
type Totals = z.infer<typeof reasonTotalsSchema>;

type Counted = Omit<z.infer<typeof reasonSchema>, "label">;

function toGroup(group: ReasonGroupName, labels: Record<string, string>, rows: Counted[]): Totals["groups"][number] {
  const order = Object.keys(labels);
  const reasons = rows
    .map((row) => ({ ...row, label: labels[row.code] ?? row.code }))
    .sort((a, b) => order.indexOf(a.code) - order.indexOf(b.code));
  return { group, total: reasons.reduce((sum, { count }) => sum + count, 0), reasons };
}

/** Every branch of every version that has been live. Oldest version first, so that the latest label wins. */
async function loadBranches(
  scope: TenantScope,
  flowId: string,
): Promise<{ nodeId: string; code: string; label: string }[]> {
  const changes = await scope.tx.flowChange.findMany({ where: { flowId } });
  const cards = await loadCards(
    scope,
    changes.flatMap(({ versionId }) => versionId ?? []),
  );
  return [...cards.values()]
    .flat()
    .filter(({ exits }) => exits.length > 1)
    .flatMap(({ id: nodeId, summary, exits }) =>
      exits.map(({ id, label }) => ({ nodeId, code: `branch:${nodeId}:${id}`, label: `${summary} → ${label}` })),
    );
}

export async function totalReasons(scope: TenantScope, input: FlowPeriod): Promise<Totals> {
  const { tx } = scope;
  const { from, to, facts, branchCounts, runCounts, messageCounts } = await reasonFacts(scope, input);
  const count = (rows: Prisma.Sql): Promise<Counted[]> =>
    tx.$queryRaw`SELECT code, sum(count)::int AS count, 0 AS pruned FROM ${rows} facts GROUP BY code`;

  // Use one statement, so that concurrent pruning cannot count a refusal twice.
  const refused = await tx.$queryRaw<Counted[]>`
    SELECT code, sum(count)::int AS count, sum(pruned)::int AS pruned FROM (
      SELECT code, count(*) AS count, 0 AS pruned FROM ${facts.refused} facts GROUP BY code
      UNION ALL SELECT code, count, count FROM refusal_totals WHERE "flowId" = ${input.id}::uuid AND day BETWEEN ${from}::date AND ${to}::date
    ) parts GROUP BY code`;
  const branches = await loadBranches(scope, input.id);
  const branchLabels = Object.fromEntries(branches.map(({ code, label }) => [code, label]));
  const taken = branches.length
    ? await tx.$queryRaw<Counted[]>`
        SELECT code, sum(count)::int AS count, 0 AS pruned FROM ${branchCounts} facts
        WHERE "nodeId" = ANY(${branches.map(({ nodeId }) => nodeId)}::text[]) GROUP BY code HAVING sum(count) > 0`
    : [];
  const groups = [
    toGroup("refused", REFUSAL_REASONS, refused),
    toGroup("entered", RUN_REASONS, await count(runCounts)),
    toGroup(
      "branches",
      branchLabels,
      taken.filter(({ code }) => code in branchLabels),
    ),
    toGroup("messages", MESSAGE_REASONS, await count(messageCounts)),
  ];
  return { from, to, groups };
}
