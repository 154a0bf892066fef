import type { RunTrigger } from "@/flow/facts";
import { applyOutput, triggerOutput } from "@/flow/interpreter/build-variables";
import type { LogLine, StepRecord } from "@/flow/interpreter/run-state";
import { type JsonObject, readKey } from "@/flow/json";
import type { StepError } from "@/flow/node-error";
import { openContact } from "@/server/audience";
import { openRun, openStep, type StoredRun, withWords } from "@/server/engine";
import { found, openRow } from "@/server/platform";
import type { Message } from "@/server/platform/db";
import { type ActorScope, recordReveal } from "@/server/tenancy";

// Data that is not sealed is returned with no permission check and no audit entry.

export async function revealAttribute(
  scope: ActorScope,
  { id, key }: { id: string; key: string },
): Promise<{ value: unknown }> {
  const contact = found(await scope.tx.contact.findFirst({ where: { id } }), "contact");
  const field = found(await scope.tx.field.findFirst({ where: { key } }), "field");
  const entry = { action: "reveals.attribute", summary: `Revealed a contact’s “${field.label}”`, subjectId: id };
  if (field.encryption) await recordReveal(scope, entry, field);
  const attributes = { [key]: readKey(contact.attributes, key) ?? null };
  return { value: readKey(openContact(scope, { ...contact, attributes }).attributes, key) ?? null };
}

export async function revealMessage(
  scope: ActorScope,
  { id }: { id: string },
): Promise<Pick<Message, "subject" | "html" | "text">> {
  const message = found((await withWords(scope, await scope.tx.message.findMany({ where: { id } })))[0], "message");
  if (message.sealed)
    await recordReveal(scope, { action: "reveals.message", summary: "Revealed a message", subjectId: id });
  return openRow(scope, "messages", message);
}

export async function revealEvent(scope: ActorScope, { id }: { id: string }): Promise<{ payload: unknown }> {
  const event = found(await scope.tx.event.findFirst({ where: { id } }), "event");
  if (event.sealed) await recordReveal(scope, { action: "reveals.event", summary: "Revealed an event", subjectId: id });
  return openRow(scope, "events", event);
}

interface RevealedStep {
  reason: string;
  input: JsonObject;
  output: JsonObject | null;
  error: StepError | null;
  logs: LogLine[];
}

type StoredStep = StepRecord & { runId: string; sealed: string | null };

/** Reveals all of a run's steps together, because each step's input is rebuilt from the steps before it. */
export async function revealRun(
  scope: ActorScope,
  { id }: { id: string },
): Promise<{ waitReason: string | null; steps: RevealedStep[] }> {
  const { tx } = scope;
  const run = found((await tx.$queryRaw<StoredRun[]>`SELECT * FROM runs WHERE id = ${id}::uuid`)[0], "run");
  const stored = await tx.$queryRaw<StoredStep[]>`SELECT * FROM steps WHERE "runId" = ${id}::uuid ORDER BY position`;
  if ([run, ...stored].some(({ sealed }) => sealed))
    await recordReveal(scope, { action: "reveals.run", summary: "Revealed a run’s steps", subjectId: id });

  const { trigger, context } = openRun(scope, run);
  let currentData = triggerOutput(trigger as RunTrigger);
  const steps = stored.map((row) => {
    const { exit, data, replaces, reason, error, logs } = openStep(scope, row);
    const input = currentData;
    if (exit !== null) currentData = applyOutput(input, { data: data ?? undefined, replaces });
    return { reason, input, output: exit === null ? null : currentData, error: error ?? null, logs: logs ?? [] };
  });
  return { waitReason: run.endedAt ? null : (context.wait?.reason ?? null), steps };
}
