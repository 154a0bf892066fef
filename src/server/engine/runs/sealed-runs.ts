import { concealContext, concealStep, concealTrigger } from "@/flow/encryption/conceal";
import { HIDDEN } from "@/flow/encryption/encrypted-fields";
import type { RunState, StepRecord } from "@/flow/interpreter/run-state";
import type { StepError } from "@/flow/node-error";
import { encryptedFieldsOf, sealRow, stepRecordId, unsealRow } from "@/server/platform";
import type { TenantScope } from "@/server/platform/db";
import { packTrigger, unpackTrigger } from "./stored-trigger";
import { asStored } from "./resolve-triggers";

type Content = Pick<RunState, "trigger" | "context">;

/** The column values for a run's trigger and context, sealed if they contain an encrypted value. */
export function runContentColumns(
  scope: TenantScope,
  id: string,
  { trigger: given, context }: Content,
): Content & { sealed: string | null } {
  const trigger = asStored(given);
  const approved = Object.values(context.approvedWords ?? {}).flat();
  if (!context.secret && !context.wait?.secret && !approved.some((content) => content?.secret))
    return { trigger: packTrigger(trigger), context, sealed: null };
  return {
    trigger: concealTrigger(trigger, encryptedFieldsOf(scope.tenant), context.secret === "trigger"),
    context: concealContext(context),
    sealed: sealRow(scope, "runs", id, { trigger, context }),
  };
}

/** Unpacks or decrypts a run. SQL updates `wait` and `failures` in place, so those come from the row, not the sealed copy. */
export function openRun<Run extends Content & { id: string; sealed: string | null }>(
  scope: TenantScope,
  run: Run,
): Run {
  if (!run.sealed) return { ...run, trigger: unpackTrigger(run.trigger) };
  const { trigger, context } = unsealRow<Content>(scope, "runs", run.id, run.sealed);
  const { wait, failures } = run.context;
  const opened = { ...context, failures, wait: wait && { ...wait, ...context.wait, claims: wait.claims } };
  return { ...run, trigger, context: opened, sealed: null };
}

type StepContent = Pick<StepRecord, "data" | "reason" | "error" | "logs">;

export function sealStep<Step extends StepContent & { runId: string; position: number }>(
  scope: TenantScope,
  step: Step,
): Step & { sealed: string } {
  const { data, reason, error, logs } = step;
  return { ...concealStep(step), sealed: sealRow(scope, "steps", stepRecordId(step), { data, reason, error, logs }) };
}

export function openStep<Step extends { runId: string; position: number; sealed: string | null }>(
  scope: TenantScope,
  step: Step,
): Step {
  return step.sealed ? { ...step, ...unsealRow<Partial<Step>>(scope, "steps", stepRecordId(step), step.sealed) } : step;
}

export function hiddenError({ code }: StepError): StepError {
  return { code, message: HIDDEN };
}
