import { pluralise } from "@/flow/format-text";
import { type Channel, Prisma, type TenantScope } from "@/server/platform/db";
import { type ActorScope, recordAudit } from "@/server/tenancy";
import { reasonAssignments } from "../reasons/write-reason";
import { returnToOutbox, wakeDelivery } from "./waiting-messages";

const { sql, empty } = Prisma;

export interface FailedFilter {
  flowId?: string;
  /** Only messages created in this many days. */
  days?: number;
}

/** Leaves out what bounced or has lost its words, and what could not be read for a retry, as it may have gone before. */
const resendable = ({ now }: TenantScope, { flowId, days }: FailedFilter): Prisma.Sql => sql`
  status = 'failed' AND "bouncedAt" IS NULL AND "bodyRemovedAfter" IS NULL AND "reasonCode" IS DISTINCT FROM 'undecryptable'
  ${flowId ? sql`AND "flowId" = ${flowId}::uuid` : empty}
  ${days ? sql`AND "createdAt" > ${now}::timestamptz - make_interval(days => ${days}::int)` : empty}`;

export async function countResendable(scope: TenantScope, filter: FailedFilter): Promise<{ count: number }> {
  const [row] = await scope.tx.$queryRaw<
    { count: number }[]
  >`SELECT count(*)::int FROM messages WHERE ${resendable(scope, filter)}`;
  return row ?? { count: 0 };
}

/** Queues failed messages again. They pass every check anew. */
export async function resendFailed(scope: ActorScope, filter: FailedFilter): Promise<{ count: number }> {
  const queued = await scope.tx.$queryRaw<{ id: string; channel: Channel }[]>`
    UPDATE messages SET status = 'queued', ${reasonAssignments(null)} WHERE ${resendable(scope, filter)} RETURNING id, channel`;
  await returnToOutbox(
    scope,
    queued.map(({ id }) => id),
    scope.now,
  );
  wakeDelivery(scope, queued);
  await recordAudit(scope, {
    category: "changed",
    action: "holds.resend",
    summary: `Sent ${pluralise(queued.length, "failed message")} again`,
    subjectId: filter.flowId,
  });
  return { count: queued.length };
}
