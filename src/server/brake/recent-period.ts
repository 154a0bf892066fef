import { UNIT_MS } from "@/flow/time";
import type { Scope } from "../db/scope";
import type { BrakeCause } from "./brake-settings";

/**
 * What a cause is judged on: the last 24 hours, or the time since a discard within them. Nothing, for 24 hours after
 * a release.
 */
export async function recentPeriod(
  { tx, now }: Scope,
  flowId: string,
  cause: BrakeCause,
): Promise<{ since: Date; afterDiscard: boolean } | undefined> {
  const dayAgo = new Date(now.getTime() - UNIT_MS.days);
  const last = await tx.brake.findFirst({
    where: { flowId, cause, decidedAt: { gt: dayAgo } },
    orderBy: { id: "desc" },
  });
  return last?.outcome === "released" ? undefined : { since: last?.decidedAt ?? dayAgo, afterDiscard: !!last };
}
