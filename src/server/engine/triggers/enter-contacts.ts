import type { ContactFacts, RunTrigger } from "@/flow/facts";
import type { Program } from "@/flow/interpreter/program";
import { loadContacts } from "@/server/audience";
import { withinTimeBudget } from "@/server/platform";
import type { TenantScope } from "@/server/platform/db";
import { RunStarter } from "../3-start-runs";
import type { LiveFlow } from "../flows/load-programs";

export interface TriggerFiring {
  flow: LiveFlow;
  trigger: Program["triggers"][number];
  dueAt: Date;
  /** The last contact that earlier slices of this firing reached. */
  cursor: string | null;
  /** The most contacts that this slice may enter. */
  limit: number;
  /** Is told the first of them before anything is done with them. */
  claimed(contactId: string): void;
}

/** Contacts who may belong to an audience, in id order. `next` is the cursor that follows them, or null at the end. */
export interface Candidates {
  ids: string[];
  next: string | null;
}

/** Tries to enter the candidates into the flow. Returns the next cursor, or null at the end. */
export async function enterContacts(
  scope: TenantScope,
  firing: TriggerFiring,
  { ids, next }: Candidates,
  start: (contact: ContactFacts) => { trigger: RunTrigger; key: string } | undefined,
): Promise<string | null> {
  const { flow, trigger } = firing;
  if (!ids[0]) return next;
  firing.claimed(ids[0]);
  const candidates = [...(await loadContacts(scope, ids, "lock")).values()].flatMap((contact) => {
    const entry = start(contact);
    return entry ? { contact, trigger: entry.trigger, cause: `${trigger.nodeId}:${entry.key}:${contact.id}` } : [];
  });
  const earlier = await scope.tx.$queryRaw<{ cause: string }[]>`
    SELECT cause FROM run_history WHERE "flowId" = ${flow.flowId}::uuid AND cause = ANY(${candidates.map(({ cause }) => cause)}::text[])`;
  const started = new Set(earlier.map((run) => run.cause));
  const entering = candidates.filter(({ cause }) => !started.has(cause));
  const runStarter = await RunStarter.load(
    scope,
    [flow],
    entering.map(({ contact }) => contact.id),
  );
  let reached = 0;
  for await (const { contact, cause, ...candidate } of withinTimeBudget(entering)) {
    runStarter.tryStart(flow, trigger, contact, candidate.trigger, cause);
    reached++;
  }
  await runStarter.save();
  return reached < entering.length ? (entering[reached - 1]?.contact.id ?? null) : next;
}
