import { toEmailAddress } from "@/flow/email-address";
import { erasedAmong } from "@/server/audience";
import { type Message, Prisma, type TenantScope } from "@/server/platform/db";
import { messagingOf } from "@/server/tenancy";
import type { SkipReason } from "../reasons/message-reason";
import type { SendQueue } from "./send-queue";

const { sql, raw } = Prisma;

export type Addressed = Pick<Message, "id" | "to" | "contactId" | "runId" | "transactional" | "topicId"> &
  Partial<Pick<Message, "endReason">>;

interface Finding {
  kind: "suppressed" | "unsubscribed" | "subscribed" | "refused" | "complained" | "archived" | "ended";
  /** An address, or the id of a contact, flow or run. For a declined topic, it follows the topic's id. */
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
  const contactIds = sql`${all("contactId")}::uuid[]`;
  const topicName = sql`coalesce((SELECT name FROM topics WHERE id = "topicId"), '')`;
  return tx.$queryRaw`
    SELECT 'suppressed' AS kind, address AS key, cause AS detail FROM suppressions WHERE address = ANY(${addresses})
    UNION ALL SELECT ${consent}::text, ${address}, '' FROM contacts WHERE ${address} = ANY(${addresses}) AND ${isDecided}
    UNION ALL SELECT ${consent}::text, id::text, '' FROM contacts WHERE id = ANY(${contactIds}) AND ${isDecided}
    UNION ALL SELECT 'refused', concat("topicId", address), ${topicName} FROM address_refusals WHERE address = ANY(${addresses})
    UNION ALL SELECT CASE kind WHEN 'complained' THEN kind ELSE 'refused' END, concat("topicId", who), ${topicName}
      FROM (SELECT *, (SELECT ${address} FROM contacts WHERE id = "contactId") AS present FROM person_refusals
        WHERE "contactId" = ANY(${contactIds}) AND channel = ${channel}::"Channel") own, unnest(ARRAY["contactId"::text, present]) who WHERE who IS NOT NULL
    UNION ALL SELECT CASE kind WHEN 'complained' THEN kind ELSE 'refused' END, concat("topicId", sharer.${address}), ${topicName}
      FROM contacts sharer, LATERAL (SELECT * FROM person_refusals WHERE "contactId" = sharer.id AND channel = ${channel}::"Channel" OFFSET 0) theirs
      WHERE sharer.${address} = ANY(${addresses}) AND sharer.id <> ALL(${contactIds})
    UNION ALL SELECT 'archived', id::text, '' FROM flows WHERE id = ${flowId}::uuid AND "archivedAt" IS NOT NULL
    UNION ALL SELECT 'ended', id::text, "endReason" FROM runs WHERE id = ANY(${all("runId")}::uuid[]) AND "endReason" IS NOT NULL`;
}

/**
 * Why messages must be skipped, by id. An opt-out counts if it is by the message's contact, by any contact with the
 * same address, or was made at that address. Marketing SMS always requires opt-in.
 */
export async function findReasonsToSkip(
  scope: TenantScope,
  queue: SendQueue,
  given: Addressed[],
): Promise<Map<string, SkipReason>> {
  if (given.length === 0) return new Map();
  // A message that an earlier release queued may spell its address another way.
  const messages = given.map(({ id, to, contactId, runId, transactional, topicId, endReason }) => ({
    endReason,
    id,
    to: toEmailAddress(to) ?? to,
    contactId,
    runId,
    transactional,
    topicId,
  }));
  const needsOptIn = queue.channel === "sms" || messagingOf(scope.tenant).consentPolicy === "opt-in";
  const findings = await loadFindings(scope, queue, messages, needsOptIn);
  const erased = scope.tenant.hasErasures
    ? await erasedAmong(
        scope,
        messages.map(({ to }) => to),
      )
    : new Set<string>();
  if (findings.length + erased.size === 0 && !needsOptIn && !messages.some(({ endReason }) => endReason))
    return new Map();

  const details = new Map(findings.map(({ kind, key, detail }) => [`${kind} ${key}`, detail]));
  const find = (kind: Finding["kind"], key: string | null): string | undefined => details.get(`${kind} ${key}`);
  const reasonFor = ({
    to,
    contactId,
    runId,
    transactional,
    topicId,
    ...message
  }: Addressed): SkipReason | undefined => {
    const about = (kind: Finding["kind"], topic = ""): string | undefined =>
      find(kind, topic + to) ?? find(kind, topic + contactId);
    const has = (kind: Finding["kind"]): boolean => about(kind) !== undefined;
    const [cause, topic, endReason] = [
      find("suppressed", to),
      topicId ? about("refused", topicId) : undefined,
      message.endReason ?? find("ended", runId),
    ];
    if (erased.has(to)) return { code: "erased" };
    if (cause !== undefined) return { code: "suppressed", cause };
    if (!transactional) {
      if (has("complained")) return { code: "complained" };
      if (has("refused")) return { code: has("unsubscribed") ? "unsubscribed" : "address-unsubscribed" };
      // A contact who is marked as unsubscribed with no refusal was imported as never having subscribed.
      if (has("unsubscribed") || (needsOptIn && !has("subscribed"))) return { code: "not-subscribed" };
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
