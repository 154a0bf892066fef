import type { RunTrigger } from "@/flow/facts";
import { itemsInTrigger } from "@/flow/orders/catalogue";
import { loadCatalogue } from "@/server/commerce";
import type { TenantScope } from "@/server/platform/db";

const originals = new WeakMap<RunTrigger, RunTrigger>();

/** Gives these opened runs, in place, what the catalogue now says of their items. */
export async function resolveTriggers(scope: TenantScope, runs: { trigger: RunTrigger }[]): Promise<void> {
  if (!scope.tenant.hasCatalogue) return;
  const catalogue = await loadCatalogue(scope, () => runs.flatMap(({ trigger }) => itemsInTrigger(trigger)));
  for (const run of runs) {
    const original = asStored(run.trigger);
    run.trigger = catalogue.trigger(original);
    originals.set(run.trigger, original);
  }
}

/** A trigger without what `resolveTriggers` added, which would go out of date if it were stored. */
export const asStored = (trigger: RunTrigger): RunTrigger => originals.get(trigger) ?? trigger;
