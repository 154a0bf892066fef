import type { RunTrigger } from "@/flow/facts";
import type { Program } from "@/flow/interpreter/program";
import type { JsonObject } from "@/flow/json";
import { contactFacts, ContactWriter, IDENTITY_LOCK, markStale, namesOfIdentity } from "@/server/audience";
import { found, RequestError } from "@/server/platform";
import { ENGINE_LOCK, lock, lockNames, type TenantScope } from "@/server/platform/db";
import { type ActorScope, hashSecret } from "@/server/tenancy";
import { RunStarter } from "../3-start-runs";
import { type LiveFlow, loadLiveFlows } from "../flows/load-programs";

interface StartRunInput {
  trigger: RunTrigger;
  /** The email of the run's contact, who is created if necessary. If absent, the run has no contact. */
  email?: string;
  idempotencyKey?: string;
}

/** Starts one run now. A repeat with the same idempotency key returns the first run. */
export async function startRun(
  scope: TenantScope,
  flow: LiveFlow,
  triggerNode: Program["triggers"][number],
  { trigger, email, idempotencyKey }: StartRunInput,
): Promise<{ runId: string }> {
  await lock(scope, ENGINE_LOCK, "shared");
  if (email) await lock(scope, IDENTITY_LOCK, "shared");
  const cause = idempotencyKey ? `${triggerNode.nodeId}:${hashSecret(idempotencyKey)}` : undefined;
  await lockNames(scope, [...namesOfIdentity({ email }), ...(cause ? [`cause ${flow.flowId} ${cause}`] : [])]);
  const [earlier] = cause
    ? await scope.tx.$queryRaw<
        { id: string }[]
      >`SELECT id FROM run_history WHERE "flowId" = ${flow.flowId}::uuid AND cause = ${cause}`
    : [];
  if (earlier) return { runId: earlier.id };

  const contactWriter = await ContactWriter.load(scope, [{ email }]);
  const contact = email ? contactWriter.resolve({ email }) : null;
  if (contact) contactWriter.update(contact, { email, attributes: {} });
  await contactWriter.save();
  await markStale(scope, [{ contactId: contact?.id ?? null }]);

  const runStarter = await RunStarter.load(scope, [flow], contact ? [contact.id] : []);
  const entry = runStarter.tryStart(flow, triggerNode, contact && contactFacts(contact), trigger, cause);
  if (entry.refusal) throw new RequestError("CONFLICT", entry.refusal.reason);
  await runStarter.save();
  return entry;
}

export async function runFlow(
  scope: ActorScope,
  { id, nodeId, data, ...start }: Omit<StartRunInput, "trigger"> & { id: string; nodeId?: string; data?: JsonObject },
): Promise<{ runId: string }> {
  found(await scope.tx.flow.findFirst({ where: { id }, select: { id: true } }), "flow");
  const [flow] = await loadLiveFlows(scope, id);
  if (!flow) throw new RequestError("CONFLICT", "The flow is not live. Publish it first.");
  const triggerNode = flow.program.triggers.find(
    (trigger) => trigger.spec.on === "manual" && trigger.nodeId === (nodeId ?? trigger.nodeId),
  );
  if (triggerNode?.spec.on !== "manual")
    throw new RequestError("CONFLICT", "The flow's live version has no manual trigger.");
  return startRun(scope, flow, triggerNode, {
    ...start,
    trigger: { data: data ?? triggerNode.spec.sample, reason: `Started by ${scope.actor.name}.` },
  });
}
