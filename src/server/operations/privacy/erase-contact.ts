import { namesOfIdentity, recordErasures } from "@/server/audience";
import { storeWordsOfBatches } from "@/server/delivery";
import { recordDedupeKeys } from "@/server/engine";
import { ENGINE_LOCK, lock, Prisma, type TenantScope } from "@/server/platform/db";
import { endImport } from "../imports/end-import";
import { type DataSubject, findDataSubject } from "./find-data-subject";
import { findImportsMentioning } from "./find-imports";
import { PERSONAL_DATA_TABLES, subjectMessagesSql } from "./personal-data-tables";
import { redactMentions } from "./redact-mentions";

const STOPPED = "The import was stopped, because its file names someone who was erased. What it had imported stays.";

interface ErasureImpact {
  events: number;
  orders: number;
  runs: number;
  unfinishedRuns: number;
  messages: number;
  unsentMessages: number;
  /** File names of unfinished imports that mention the contact. */
  files: string[];
  /** Other contacts with the same email or phone number. They are kept, but the shared address is suppressed. */
  sharers: number;
}

function unfinishedRuns({ tx }: TenantScope, { runIds }: DataSubject): Promise<{ cohortId: string }[]> {
  return tx.$queryRaw`SELECT "cohortId" FROM runs WHERE id = ANY(${runIds}::uuid[]) AND "endedAt" IS NULL`;
}

/** The ids by which the person's shop or app will name them again. */
async function idsOf({ tx }: TenantScope, { contact }: DataSubject): Promise<string[]> {
  const where = { contactId: contact.id };
  const identities = [
    ...[contact, ...(await tx.formerId.findMany({ where }))].map(({ externalId }) => ({
      userId: externalId ?? undefined,
    })),
    ...(await tx.visitor.findMany({
      where: { ...where, anonymousId: { contains: ":" } },
      select: { anonymousId: true },
    })),
  ];
  return [...new Set(identities.flatMap(namesOfIdentity))];
}

export async function previewErasure(scope: TenantScope, { id }: { id: string }): Promise<ErasureImpact> {
  const person = await findDataSubject(scope, id);
  const { addresses } = person;
  const messages = await scope.tx.$queryRaw<{ status: string }[]>`
    SELECT status::text FROM messages WHERE ${subjectMessagesSql(person)}`;
  return {
    events: person.eventIds.length,
    orders: person.orderIds.length,
    runs: await scope.tx.$executeRaw`SELECT FROM runs WHERE id = ANY(${person.runIds}::uuid[])`,
    unfinishedRuns: (await unfinishedRuns(scope, person)).length,
    messages: messages.length,
    unsentMessages: messages.filter(({ status }) => status === "queued" || status === "held").length,
    files: (await findImportsMentioning(scope, person.mentions)).map(({ fileName }) => fileName),
    sharers: await scope.tx.contact.count({
      where: { id: { not: id }, OR: [{ email: { in: addresses } }, { phone: { in: addresses } }] },
    }),
  };
}

/**
 * Erases a contact. A message batch awaiting retry is rebuilt from its rows, so it is sent without the contact's
 * messages.
 */
export async function eraseContact(
  scope: TenantScope,
  { id }: { id: string },
): Promise<{ id: string; endedRuns: number }> {
  const { app, tx } = scope;
  // Lock imports before the engine, in the same order as an import slice, to avoid deadlocks.
  await tx.$executeRaw`SELECT FROM imports WHERE status IN ('draft', 'running') ORDER BY id FOR UPDATE`;
  await lock(scope, ENGINE_LOCK);
  await storeWordsOfBatches(scope);
  const person = await findDataSubject(scope, id);
  await recordErasures(scope, person.contact.id, person.addresses, await idsOf(scope, person));

  const events = await tx.$queryRaw<{ messageId: string | null }[]>`
    SELECT "messageId" FROM events WHERE id = ANY(${person.eventIds}::uuid[])`;
  await recordDedupeKeys(
    scope,
    "event",
    events.map(({ messageId }) => messageId),
  );
  await recordDedupeKeys(scope, "order", person.orderIds);

  for (const file of await findImportsMentioning(scope, person.mentions)) {
    if (file.status === "running") await endImport(scope, file.id, "failed", STOPPED);
    else await tx.import.deleteMany({ where: { id: file.id } });
  }
  const ended = await unfinishedRuns(scope, person);
  for (const { table, where, isView } of PERSONAL_DATA_TABLES)
    if (!isView) await tx.$executeRaw`DELETE FROM ${Prisma.raw(table)} WHERE ${where(person)}`;
  if (person.addresses.length > 0) await redactMentions(scope, person.mentions);

  for (const { cohortId } of ended) scope.wake({ cohortId, change: "signalled" });
  app.metrics.runs.inc({ status: "cancelled" }, ended.length);
  return { id, endedRuns: ended.length };
}
