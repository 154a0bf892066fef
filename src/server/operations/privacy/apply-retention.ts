import { NIL } from "uuid";
import { pluralise } from "@/flow/format-text";
import { UNIT_MS } from "@/flow/time";
import { markStale } from "@/server/audience";
import { recordDedupeKeys } from "@/server/engine";
import type { App } from "@/server/platform";
import { ENGINE_LOCK, inTenant, lock, Prisma, type Tenant, type TenantScope } from "@/server/platform/db";
import { type Retention, retentionCutoff, retentionOf } from "@/server/tenancy";
import { importStateOf } from "../imports/import-state";
import { openImport, storedImport } from "../imports/sealed-imports";
import { expiredBody, expiredEvent, expiredImport, expiredRun } from "./expired-rows";
import { removeLoneMessages, removeRuns } from "./remove-runs";

/** Rows examined per slice, not rows removed, so a slice stays short even when most rows are kept. */
export const RETENTION_SLICE = 1_000;

/** The column `tenants.retentionPass`. */
interface RetentionPass {
  stage: number;
  after: string;
}

interface RetentionStage {
  table: string;
  period: keyof Retention;
  /** Returns true if there is more to remove for these ids. */
  remove(scope: TenantScope, ids: string[], days: number): Promise<boolean | void>;
}

async function removeEvents(scope: TenantScope, ids: string[], days: number): Promise<void> {
  const removed = await scope.tx.$queryRaw<{ id: string; messageId: string | null; contactId: string | null }[]>`
    DELETE FROM events e WHERE id = ANY(${ids}::uuid[]) AND ${expiredEvent(retentionCutoff(scope.now, days))} RETURNING id, "messageId", "contactId"`;
  if (removed.length === 0) return;
  await scope.tx
    .$executeRaw`UPDATE runs SET "eventId" = NULL WHERE "eventId" = ANY(${removed.map(({ id }) => id)}::uuid[])`;
  await recordDedupeKeys(
    scope,
    "event",
    removed.map(({ messageId }) => messageId),
  );
  await markStale(
    scope,
    removed.map(({ contactId }) => ({ contactId, quiet: true })),
  );
}

async function removeRefusedRows(scope: TenantScope, ids: string[], days: number): Promise<boolean> {
  const { tx, now } = scope;
  const removed = await tx.$queryRaw<{ importId: string }[]>`
    DELETE FROM import_rows WHERE ("importId", line) IN (
      SELECT "importId", line FROM import_rows JOIN imports i ON i.id = "importId"
      WHERE i.id = ANY(${ids}::uuid[]) AND ${expiredImport(retentionCutoff(now, days))} LIMIT ${RETENTION_SLICE}
    ) RETURNING "importId"`;
  const notes = [`The refused rows were removed after ${pluralise(days, "day")}.`];
  for (const row of await tx.import.findMany({ where: { id: { in: removed.map(({ importId }) => importId) } } })) {
    const opened = await openImport(scope, row);
    const data = await storedImport(scope, row.id, { ...importStateOf(opened), notes }, opened.message);
    await tx.import.updateMany({ where: { id: row.id }, data });
  }
  return removed.length === RETENTION_SLICE;
}

/** Also clears the run's trigger data and context, which hold copies of its event and its steps' output. */
async function removeSteps({ tx, now }: TenantScope, ids: string[], days: number): Promise<void> {
  await tx.$executeRaw`
    WITH emptied AS (
      UPDATE runs r SET "stepsRemovedAfter" = ${days}, sealed = NULL,
        trigger = jsonb_set(trigger - 'data', '{event,properties}', '{}', false),
        context = context - '{wait,secret,checkpoints,approvedWords}'::text[] || '{"trail": [], "variables": {}}'
      WHERE id = ANY(${ids}::uuid[]) AND ${expiredRun(retentionCutoff(now, days))} RETURNING id)
    DELETE FROM steps WHERE "runId" IN (SELECT id FROM emptied)`;
}

/** HTML is emptied and not set to null, because open and click rates count the messages that had any. */
async function removeBodies({ tx, now }: TenantScope, ids: string[], days: number): Promise<void> {
  await tx.$executeRaw`
    UPDATE messages m SET "bodyRemovedAfter" = ${days}, html = left(html, 0), text = '', "layoutId" = NULL, slots = NULL, source = NULL, sealed = NULL
    WHERE id = ANY(${ids}::uuid[]) AND ${expiredBody(retentionCutoff(now, days))}`;
}

const STAGES: RetentionStage[] = [
  { table: "events", period: "eventDays", remove: removeEvents },
  { table: "imports", period: "eventDays", remove: removeRefusedRows },
  { table: "runs", period: "stepDays", remove: removeSteps },
  { table: "messages", period: "messageBodyDays", remove: removeBodies },
  { table: "runs", period: "runDays", remove: removeRuns },
  { table: "messages", period: "runDays", remove: removeLoneMessages },
];

async function advance(
  scope: TenantScope,
  retention: Retention,
  { stage, after }: RetentionPass,
): Promise<RetentionPass | null> {
  const current = STAGES[stage];
  if (!current) return null;
  const [days, next] = [retention[current.period], { stage: stage + 1, after: NIL }];
  if (days === null) return next;
  const rows = await scope.tx.$queryRaw<{ id: string }[]>`
    SELECT id FROM ${Prisma.raw(current.table)} WHERE id > ${after}::uuid ORDER BY id LIMIT ${RETENTION_SLICE}`;
  const ids = rows.map(({ id }) => id);
  if (await current.remove(scope, ids, days)) return { stage, after };
  const last = ids[RETENTION_SLICE - 1];
  return last ? { stage, after: last } : next;
}

export function applyRetention(app: App, tenantId: string): Promise<Date | null> {
  return inTenant(app, tenantId, async (scope) => {
    const { tx, now } = scope;
    await lock(scope, ENGINE_LOCK);
    // Re-read the tenant under a lock, so that nothing is removed by a retention period that was just lengthened.
    const [tenant = scope.tenant] = await tx.$queryRaw<Tenant[]>`SELECT * FROM tenants FOR NO KEY UPDATE`;
    const retention = retentionOf(tenant);
    if (Object.values(retention).every((days) => days === null)) return null;
    const pass = await advance(
      scope,
      retention,
      (tenant.retentionPass as RetentionPass | null) ?? { stage: 0, after: NIL },
    );
    await tx.tenant.updateMany({ data: { retentionPass: pass ? { ...pass } : Prisma.DbNull } });
    return pass ? now : new Date(now.getTime() + UNIT_MS.days);
  });
}
