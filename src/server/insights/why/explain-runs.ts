import { listOutages, postponedBy, type StoredReason, withSentence } from "@/server/delivery";
import { presentHeadings } from "@/server/engine";
import type { Prisma, TenantScope } from "@/server/platform/db";
import { IS_TO_CUSTOMER } from "../customer-messages";
import { DatePhraser } from "./date-phraser";
import type { CodedMessage } from "./describe-message-outcome";
import { type CodedRun, describeRun } from "./describe-run";
import { occasion, type Occasion } from "./flow-explanation";
import { loadCards } from "./load-cards";
import { MESSAGE_CODE } from "./public-message-codes";
import { RUN_CODE } from "./reasons";

/** Explains the latest runs that match `which`, a SQL condition on the run `r`. Encrypted values stay masked. */
export async function explainRuns(
  scope: TenantScope,
  which: Prisma.Sql,
  limit: number | null,
): Promise<(Occasion & { flowId: string })[]> {
  const { tx } = scope;
  const runs = await tx.$queryRaw<CodedRun[]>`
    SELECT r.id, r."flowId", r."versionId", r."eventId", r."startedAt", r."endedAt", r."endReason", r."stepsRemovedAfter",
      ${RUN_CODE} AS code, r.context -> 'wait' AS wait, r.trigger #>> '{order,id}' AS "orderId", r.trigger #>> '{event,name}' AS "eventName",
      (SELECT "pausedAt" IS NOT NULL FROM flows WHERE id = r."flowId") AS paused
    FROM runs r WHERE ${which} ORDER BY r."startedAt" DESC, r.id DESC LIMIT ${limit}`;
  if (runs.length === 0) return [];
  const ids = runs.map(({ id }) => id);
  const steps = await tx.step.findMany({
    where: { runId: { in: ids } },
    orderBy: { position: "asc" },
    omit: { data: true, logs: true, sealed: true },
  });
  const stored = await tx.$queryRaw<(Omit<CodedMessage, "postponedBy"> & StoredReason)[]>`
    SELECT id, "runId", "nodeId", channel, subject, status, reason, "reasonCode", "reasonValues", "sentAt",
      (SELECT "dueAt" FROM outbox WHERE id = m.id), ${MESSAGE_CODE} AS code
    FROM messages m WHERE "runId" = ANY(${ids}::uuid[]) AND ${IS_TO_CUSTOMER} ORDER BY id`;
  const headings = await presentHeadings(scope, stored);
  const outages = await listOutages(scope);
  const outageOf = (row: (typeof stored)[number]): string | null =>
    (row.status === "queued" && outages.find(({ channel }) => channel === row.channel)?.reason) || null;
  const messages = stored.map((row) => ({
    ...row,
    reason: withSentence(row).reason ?? outageOf(row),
    subject: headings.get(row.id)?.subject ?? row.subject,
    postponedBy: postponedBy(row),
  }));
  const requests = await tx.approval.findMany({
    where: { runId: { in: ids }, status: "pending" },
    select: { runId: true, title: true },
  });
  const cards = await loadCards(
    scope,
    runs.map(({ versionId }) => versionId),
  );

  return runs.map((run) => {
    const { id, flowId, code, orderId, eventId, eventName } = run;
    const isOwn = ({ runId }: { runId: string | null }): boolean => runId === id;
    const details = {
      run,
      steps: steps.filter(isOwn),
      messages: messages.filter(isOwn),
      cards: cards.get(run.versionId) ?? [],
      request: requests.find(isOwn)?.title,
    };
    const text = describeRun(details, new DatePhraser(scope));
    const links = { runId: id, orderId, eventId, eventName, messages: details.messages };
    return { flowId, ...occasion({ at: run.startedAt, code, text, ...links }) };
  });
}
