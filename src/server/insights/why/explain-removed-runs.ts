import type { Prisma, TenantScope } from "@/server/platform/db";
import { occasion, type Occasion } from "./flow-explanation";

/** Explains the latest runs that retention removed. `which` is a SQL condition on `removed_runs`. */
export async function explainRemovedRuns(
  { tx }: TenantScope,
  which: Prisma.Sql,
  limit: number | null,
): Promise<(Occasion & { flowId: string })[]> {
  const runs = await tx.$queryRaw<{ flowId: string; at: Date; orderId: string | null }[]>`
    SELECT "flowId", "startedAt" AS at, "orderId" FROM removed_runs WHERE ${which} ORDER BY at DESC LIMIT ${limit}`;
  const text = "Entered. Retention has since removed the run and its messages.";
  return runs.map(({ flowId, ...run }) => ({ flowId, ...occasion({ ...run, code: "removed", text }) }));
}
