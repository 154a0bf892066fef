import { UNIT_MS } from "@/flow/time";
import type { App } from "../app";
import { isAssignedTo, isOpen } from "../approvals/step-assignee";
import type { Role } from "../db/generated/client";
import { inTenant, lock, type Scope } from "../db/scope";
import { queueDirectEmail } from "../messages/direct-messages";
import { isSentBackTo, isWorkOf } from "./conditions";
import { type DigestCounts, digestEmail } from "./digest-email";
import { DIGEST_PURPOSE, GATHER_MS } from "./digest-settings";

interface Recipient {
  userId: string;
  email: string;
  role: Role;
  digest: string;
  digestedAt: Date | null;
}

interface News extends DigestCounts {
  /** When the oldest thing that they have not been told of came up. */
  firstAt: Date | null;
  /** The first reminder since their last digest, which may be still to come. */
  remindAt: Date | null;
}

async function findNews({ tx, now }: Scope, member: Recipient): Promise<News | undefined> {
  const { userId, role } = member;
  const since = member.digestedAt ?? new Date(0);
  // A request reminds at every multiple of the time from its creation to its first reminder.
  const [news] = await tx.$queryRaw<News[]>`
    WITH items AS (
      SELECT 'request' AS sort, "createdAt" AS at,
        date_bin("remindAt" - "createdAt", greatest(${since}::timestamptz, "createdAt"), "createdAt") + ("remindAt" - "createdAt") AS "remindAt"
      FROM approvals a
      WHERE ${role === "manager" || role === "owner"} AND ${isOpen(now)} AND ${isAssignedTo(member)} AND NOT ${isWorkOf(userId)}
      UNION ALL SELECT 'sent-back', "decidedAt", NULL FROM approvals a WHERE ${isSentBackTo(userId, now)} AND "decidedAt" >= ${since}
      UNION ALL SELECT 'notice', "createdAt", NULL FROM notices
      WHERE "dismissedAt" IS NULL AND role <= ${role}::"Role" AND "createdAt" >= ${since}
    )
    SELECT min(at) FILTER (WHERE at >= ${since}) AS "firstAt", min("remindAt") AS "remindAt",
      count(*) FILTER (WHERE sort = 'request' AND at >= ${since})::int AS requests,
      count(*) FILTER (WHERE at < ${since} AND "remindAt" <= ${now})::int AS reminders,
      count(*) FILTER (WHERE sort = 'sent-back')::int AS "sentBack",
      count(*) FILTER (WHERE sort = 'notice')::int AS notices
    FROM items`;
  return news;
}

/** Sends the member's digest if one is due, and says when their next is. Infinity for never. */
async function sendDigest(scope: Scope, member: Recipient): Promise<number> {
  const { tx, now } = scope;
  const news = await findNews(scope, member);
  if (!news) return Infinity;
  const wanted = Math.min((news.firstAt?.getTime() ?? Infinity) + GATHER_MS, news.remindAt?.getTime() ?? Infinity);
  const allowed = (member.digestedAt?.getTime() ?? 0) + (member.digest === "daily" ? UNIT_MS.days : UNIT_MS.hours);
  const dueAt = Math.max(wanted, allowed);
  if (dueAt > now.getTime()) return dueAt;

  await queueDirectEmail(scope, { purpose: DIGEST_PURPOSE, to: member.email, ...digestEmail(scope, news) });
  await tx.membership.updateMany({ where: { userId: member.userId }, data: { digestedAt: now } });
  return sendDigest(scope, { ...member, digestedAt: now });
}

/** An email and the note that it was sent are one transaction, so doing this again sends nothing twice. */
export function sendDigests(app: App, tenantId: string): Promise<Date | null> {
  return inTenant(app, tenantId, async (scope) => {
    if (scope.tenant.suspendedAt) return new Date(scope.now.getTime() + UNIT_MS.hours);
    await lock(scope, "digests");
    const members = await scope.tx.$queryRaw<Recipient[]>`
      SELECT m."userId", u.email, m.role, m.digest, m."digestedAt" FROM memberships m JOIN members u ON u.id = m."userId"
      WHERE m.digest <> 'never' AND m.role <> 'viewer' ORDER BY m."userId"`;
    let next = Infinity;
    for (const member of members) next = Math.min(next, await sendDigest(scope, member));
    return next === Infinity ? null : new Date(next);
  });
}
