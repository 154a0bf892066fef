import { encryptedValuesIn, mentionsEncryptedField } from "@/flow/encryption/encrypted-fields";
import type { StepRecord } from "@/flow/interpreter/run-state";
import type { StepError } from "@/flow/node-error";
import { loadContacts } from "@/server/audience";
import { concealStoredReasons, storedMessageContent, storeWordsOfBatches } from "@/server/delivery";
import {
  definitionOf,
  hiddenError,
  openRun,
  runContentColumns,
  sealApprovalRequest,
  sealStep,
  sealValuesCopiedFromEvents,
  type StoredRun,
  withWords,
} from "@/server/engine";
import { encryptedFieldsOf, openRow } from "@/server/platform";
import { type TenantScope, toJsonText, updateRows } from "@/server/platform/db";
import type { ConversionStage } from "./conversion-stage";

const SLICE = 300;

/** The flow versions that mention an encrypted field, in their definition or in any version of a template they use. */
async function versionsUsingEncryptedFields(scope: TenantScope, ids: string[]): Promise<Set<string>> {
  const fields = encryptedFieldsOf(scope.tenant);
  const reading = new Set<string>();
  const templates = await scope.tx.$queryRaw<{ id: string }[]>`
    SELECT DISTINCT "templateId" AS id FROM template_versions, unnest(${[...fields.keys()]}::text[]) key
    WHERE strpos(subject || body, key) > 0`;
  for (const version of await scope.tx.flowVersion.findMany({ where: { id: { in: ids } } })) {
    const definition = definitionOf(scope, version);
    const text = JSON.stringify(definition);
    if (mentionsEncryptedField(fields, definition) || templates.some(({ id }) => text.includes(id)))
      reading.add(version.id);
  }
  return reading;
}

/** Existing runs did not record which steps read the field, so any run that could have read it is sealed entirely. */
export const sealRuns: ConversionStage = async (scope, after, since) => {
  const { tx } = scope;
  const fields = encryptedFieldsOf(scope.tenant);
  const slice = await tx.$queryRaw<StoredRun[]>`
    SELECT * FROM runs WHERE id > ${after}::uuid AND "startedAt" <= ${since} ORDER BY id LIMIT ${SLICE} FOR NO KEY UPDATE`;
  const reading = await versionsUsingEncryptedFields(scope, [...new Set(slice.map((run) => run.versionId))]);
  const runs = slice
    .map((run) => openRun(scope, run))
    .filter(
      ({ versionId, trigger, context }) => reading.has(versionId) || mentionsEncryptedField(fields, [trigger, context]),
    );

  await updateRows(
    tx,
    "runs",
    runs.map(({ id, trigger, error, context: { wait, ...context } }) => ({
      id,
      error: error && hiddenError(error as unknown as StepError),
      ...runContentColumns(scope, id, {
        trigger,
        context: { ...context, secret: "trigger", wait: wait && { ...wait, secret: true } },
      }),
    })),
  );
  await sealRunRecords(
    scope,
    runs.map(({ id }) => id),
    since,
  );
  const contacts = await loadContacts(
    scope,
    runs.map((run) => run.contactId),
  );
  await sealValuesCopiedFromEvents(
    scope,
    new Map(runs.map((run) => [run.id, encryptedValuesIn(fields, contacts.get(run.contactId ?? "")?.attributes)])),
  );
  return slice[SLICE - 1]?.id ?? null;
};

async function sealRunRecords(scope: TenantScope, runIds: string[], since: Date): Promise<void> {
  const { tx } = scope;
  const where = { runId: { in: runIds }, sealed: null };

  const steps = await tx.$queryRaw<(StepRecord & { runId: string })[]>`
    SELECT "runId", position, data, reason, error, logs FROM steps
    WHERE "runId" = ANY(${runIds}::uuid[]) AND sealed IS NULL AND "finishedAt" <= ${since}`;
  await tx.$executeRaw`
    UPDATE steps s SET (data, reason, error, logs, sealed) = (given.data, given.reason, given.error, NULL, given.sealed)
    FROM jsonb_populate_recordset(NULL::steps, ${toJsonText(steps.map((step) => sealStep(scope, step)))}::jsonb) given
    WHERE s."runId" = given."runId" AND s.position = given.position`;

  await storeWordsOfBatches(scope);
  const messages = await tx.message.findMany({ where: { ...where, createdAt: { lte: since } } });
  await updateRows(
    tx,
    "messages",
    (await withWords(scope, messages)).map((message) => ({
      id: message.id,
      ...storedMessageContent(scope, openRow(scope, "messages", message), "all"),
      headers: message.headers,
      layoutId: null,
      slots: null,
    })),
  );
  await concealStoredReasons(scope, runIds);

  const approvals = await tx.approval.findMany({ where: { ...where, createdAt: { lte: since } } });
  await updateRows(
    tx,
    "approvals",
    approvals.map((approval) => sealApprovalRequest(scope, approval)),
  );
}
