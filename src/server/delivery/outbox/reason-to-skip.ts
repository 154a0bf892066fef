import { erasedAmong } from "@/server/audience";
import { type Message, Prisma, type TenantScope } from "@/server/platform/db";
import { messagingOf } from "@/server/tenancy";
import type { SkipReason } from "../reasons/message-reason";
import type { SendQueue } from "./send-queue";

const { sql, raw } = Prisma;

export type Addressed = Pick<Message, "id" | "to" | "contactId" | "runId" | "transactional" | "topicId">;

interface Finding {
  kind: "suppressed" | "unsubscribed" | "subscribed" | "declined" | "archived" | "ended";
  /** An address, or the id of a contact, flow or run. For a declined topic, the topic's id and then the address. */
  key: string;
  detail: string;
}

/** Reads only the exceptions, and so for most batches nothing. */
function loadFindings(
  { tx }: TenantScope,
  { flowId, channel }: SendQueue,
  messages: Addressed[],
  needsOptIn: boolean,
): Promise<Finding[]> {
  const all = (key: "to" | "contactId" | "runId"): string[] => messages.flatMap((message) => message[key] ?? []);
  const [address, consent] =
    channel === "sms" ? [raw("phone"), raw('"smsConsent"')] : [raw("email"), raw('"emailConsent"')];
  const isDecided = needsOptIn ? sql`${consent} <> 'unknown'` : sql`${consent} = 'unsubscribed'`;
  const addresses = sql`${all("to")}::text[]`;
  const declined = sql`
    UNION ALL SELECT 'declined', "topicId" || address, (SELECT name FROM topics WHERE id = "topicId") FROM topic_opt_outs WHERE address = ANY(${addresses})`;
  return tx.$queryRaw`
    SELECT 'suppressed' AS kind, address AS key, cause AS detail FROM suppressions WHERE address = ANY(${addresses})
    UNION ALL SELECT ${consent}::text, ${address}, '' FROM contacts WHERE ${address} = ANY(${addresses}) AND ${isDecided}
    UNION ALL SELECT ${consent}::text, id::text, '' FROM contacts WHERE id = ANY(${all("contactId")}::uuid[]) AND ${isDecided}
    UNION ALL SELECT 'archived', id::text, '' FROM flows WHERE id = ${flowId}::uuid AND "archivedAt" IS NOT NULL
    UNION ALL SELECT 'ended', id::text, "endReason" FROM runs WHERE id = ANY(${all("runId")}::uuid[]) AND "endReason" IS NOT NULL
    ${messages.some(({ topicId }) => topicId) ? declined : Prisma.empty}`;
}

/**
 * Why messages must be skipped, by id. An opt-out counts if it is by the message's contact or by any contact with the
 * same address. Marketing SMS always requires opt-in.
 */
export async function findReasonsToSkip(
  scope: TenantScope,
  queue: SendQueue,
  messages: Addressed[],
): Promise<Map<string, SkipReason>> {
  if (messages.length === 0) return new Map();
  const needsOptIn = queue.channel === "sms" || messagingOf(scope.tenant).consentPolicy === "opt-in";
  const findings = await loadFindings(scope, queue, messages, needsOptIn);
  const erased = scope.tenant.hasErasures
    ? await erasedAmong(
        scope,
        messages.map(({ to }) => to),
      )
    : new Set<string>();
  if (findings.length + erased.size === 0 && !needsOptIn) return new Map();

  const details = new Map(findings.map(({ kind, key, detail }) => [`${kind} ${key}`, detail]));
  const find = (kind: Finding["kind"], key: string | null): string | undefined => details.get(`${kind} ${key}`);
  const reasonFor = ({ to, contactId, runId, transactional, topicId }: Addressed): SkipReason | undefined => {
    const has = (consent: Finding["kind"]): boolean => (find(consent, to) ?? find(consent, contactId)) !== undefined;
    const [cause, topic, endReason] = [find("suppressed", to), find("declined", topicId + to), find("ended", runId)];
    if (erased.has(to)) return { code: "erased" };
    if (cause !== undefined) return { code: "suppressed", cause };
    if (!transactional) {
      if (has("unsubscribed")) return { code: "unsubscribed" };
      if (needsOptIn && !has("subscribed")) return { code: "not-subscribed" };
      if (topic !== undefined) return { code: "topic-declined", topic };
    }
    if (find("archived", queue.flowId) !== undefined) return { code: "flow-archived" };
    return endReason === undefined ? undefined : { code: "run-ended", endReason };
  };
  return new Map(
    messages.flatMap((message) => {
      const reason = reasonFor(message);
      return reason ? [[message.id, reason] as const] : [];
    }),
  );
}
