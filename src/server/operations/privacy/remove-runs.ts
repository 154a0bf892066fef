import { Prisma, type TenantScope } from "@/server/platform/db";
import { retentionCutoff } from "@/server/tenancy";
import { removableLoneMessage, removableRun } from "./expired-rows";

const { sql } = Prisma;

/** The lock keeps an open or a provider's report from changing a row between its last count and its deletion. */
async function lockIds({ tx }: TenantScope, rows: Prisma.Sql): Promise<string[]> {
  return (await tx.$queryRaw<{ id: string }[]>`SELECT id FROM ${rows} ORDER BY id FOR UPDATE`).map(({ id }) => id);
}

/** Leaves a record of each message that reached a customer. Opens and clicks go with their message. */
async function removeMessages(scope: TenantScope, where: Prisma.Sql): Promise<void> {
  const ids = await lockIds(scope, sql`messages m WHERE ${where}`);
  if (ids.length === 0) return;
  await scope.tx.$executeRaw`SELECT keep_report_tallies('messages', 'id', ${ids}::uuid[])`;
  const kept = sql`id, "runId", "flowId", "nodeId", variant, "contactId", "to", transactional, "openedAt", "clickedAt", "complainedAt"`;
  await scope.tx.$executeRaw`
    WITH removed AS (DELETE FROM messages WHERE id = ANY(${ids}::uuid[]) RETURNING ${kept}, status, coalesce("sentAt", "createdAt") AS at)
    INSERT INTO removed_messages (${kept}, "sentAt")
    SELECT ${kept}, at FROM removed WHERE status = 'sent' AND ("contactId" IS NOT NULL OR NOT transactional)`;
}

/** Removes the expired ones among these runs, with their steps, messages and approval requests. */
export async function removeRuns(scope: TenantScope, among: string[], days: number): Promise<void> {
  const { tx, now } = scope;
  const ids = await lockIds(
    scope,
    sql`runs r WHERE id = ANY(${among}::uuid[]) AND ${removableRun(retentionCutoff(now, days), now)}`,
  );
  if (ids.length === 0) return;
  await removeMessages(scope, sql`"runId" = ANY(${ids}::uuid[])`);
  await tx.$executeRaw`SELECT keep_report_tallies('steps', 'runId', ${ids}::uuid[]), keep_report_tallies('runs', 'id', ${ids}::uuid[])`;
  await tx.$executeRaw`DELETE FROM coupon_grants WHERE "runId" = ANY(${ids}::uuid[])`;
  await tx.$executeRaw`DELETE FROM steps WHERE "runId" = ANY(${ids}::uuid[])`;
  const kept = sql`id, "flowId", "versionId", "contactId", "eventId", cause, "heldOut", "startedAt", "endedAt"`;
  await tx.$executeRaw`
    WITH removed AS (DELETE FROM runs WHERE id = ANY(${ids}::uuid[]) RETURNING ${kept}, trigger #>> '{order,id}')
    INSERT INTO removed_runs (${kept}, "orderId") SELECT * FROM removed`;
}

/** Removes the expired ones among these messages that no run sent, such as tests. */
export function removeLoneMessages(scope: TenantScope, among: string[], days: number): Promise<void> {
  return removeMessages(
    scope,
    sql`id = ANY(${among}::uuid[]) AND ${removableLoneMessage(retentionCutoff(scope.now, days))}`,
  );
}
