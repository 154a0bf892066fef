import { listPlatformProblems, resolveHold } from "@/server/delivery";
import type { App } from "@/server/platform";
import { type Actor, inActorScope } from "@/server/tenancy";

/** Releases, in every tenant, the email that the platform's account has held. */
export async function releasePlatformHolds(app: App, actor: Actor): Promise<{ count: number }> {
  let count = 0;
  for (const tenantId of (await listPlatformProblems(app)).flatMap(({ tenantIds }) => tenantIds)) {
    const decision = { code: "provider", action: "release" } as const;
    count += (await inActorScope(app, { tenantId, actor }, (scope) => resolveHold(scope, decision, ["email"]))).count;
  }
  return { count };
}
