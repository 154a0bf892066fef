import { toEmailAddress } from "@/flow/email-address";
import { found } from "@/server/platform";
import { type Channel, ENGINE_LOCK, type TenantScope, tryLock } from "@/server/platform/db";
import { markStale } from "../segments/mark-stale";
import { findOrCreateContactsByEmail } from "./contacts-by-email";
import { type ConsentChange, recordConsent } from "./record-consent";
import { channelOf, holdersOf, loadRefusals, type StandingRefusal } from "./refusals";

export interface Preferences {
  address: string;
  channel: Channel;
  unsubscribed: boolean;
  suppressed: boolean;
  topics: { id: string; name: string; description: string | null; wanted: boolean }[];
}

export type PreferenceChoice =
  | { kind: "unsubscribe"; source: string }
  | { kind: "subscribe"; source: string }
  /** Topics not in `shown` are left unchanged: they may have been created after the page was loaded. */
  | { kind: "topics"; shown: string[]; wanted: string[] };

type Target = Pick<ConsentChange, "contactId" | "address">;

/** Whom the holder of a message's link speaks for. */
interface Recipient {
  address: string;
  channel: Channel;
  /** A no is for the address, everyone who has it, and the contact that the message was for. */
  no: Target[];
  /** So is a yes, unless that contact has left the address to someone else: then it is for the contact alone. */
  yes: Target[];
}

/** Null if the message may have been deleted by a contact erasure. */
async function recipientOf(scope: TenantScope, messageId: string): Promise<Recipient | null> {
  const [message] = await scope.tx.$queryRaw<{ to: string; contactId: string | null }[]>`
    SELECT "to", (SELECT id FROM contacts WHERE id = "contactId") AS "contactId" FROM message_history WHERE id = ${messageId}::uuid`;
  if (!message && scope.tenant.hasErasures) return null;
  const { to, contactId } = found(message, "message");
  const address = toEmailAddress(to) ?? to;
  const holders = await holdersOf(scope, address);
  const hasLeft = contactId !== null && !holders.includes(contactId);
  const people = hasLeft || holders.length === 0 ? [contactId, ...holders] : holders;
  const no = people.map((id) => ({ contactId: id, address }));
  const yes = hasLeft ? [...(holders.length === 0 ? no : []), { contactId }] : no;
  return { address, channel: channelOf(address), no, yes };
}

async function refusalsOf(scope: TenantScope, { yes, channel }: Recipient): Promise<StandingRefusal[]> {
  const all = (key: keyof Target): string[] => yes.flatMap((target) => target[key] ?? []);
  return (await loadRefusals(scope, all("contactId"), all("address"))).filter((one) => one.channel === channel);
}

/** The preferences of a message's recipient, on its channel. */
export async function getPreferences(scope: TenantScope, messageId: string): Promise<Preferences | null> {
  const { tx } = scope;
  const recipient = await recipientOf(scope, messageId);
  if (!recipient) return null;
  const { address, channel, yes } = recipient;
  const refused = new Set(
    (await refusalsOf(scope, recipient)).flatMap((one) => (one.kind === "complained" ? [] : [one.topicId])),
  );
  const topics = channel === "email" ? await tx.topic.findMany({ orderBy: { name: "asc" } }) : [];
  const unsubscribed = {
    id: { in: yes.flatMap(({ contactId }) => contactId ?? []) },
    [`${channel}Consent`]: "unsubscribed",
  };
  return {
    address,
    channel,
    unsubscribed: refused.has(null) || (await tx.contact.count({ where: unsubscribed })) > 0,
    suppressed: (await tx.suppression.count({ where: { address } })) > 0,
    topics: topics.map(({ id, name, description }) => ({ id, name, description, wanted: !refused.has(id) })),
  };
}

async function chooseTopics(
  scope: TenantScope,
  recipient: Recipient,
  shown: string[],
  wanted: string[],
): Promise<void> {
  const declined = new Set((await refusalsOf(scope, recipient)).map(({ topicId }) => topicId));
  const said = { at: scope.now, source: "preference page", explicit: true };
  const ids = recipient.channel === "email" ? (await scope.tx.topic.findMany()).map(({ id }) => id) : [];
  const changes = ids
    .filter((id) => shown.includes(id))
    .flatMap((topicId): ConsentChange[] => {
      if (!wanted.includes(topicId))
        return recipient.no.map((who) => ({ ...who, ...said, topicId, consent: "unsubscribed" }));
      return declined.has(topicId)
        ? recipient.yes.map((who) => ({ ...who, ...said, topicId, consent: "subscribed" }))
        : [];
    });
  await recordConsent(scope, changes);
}

export async function changePreferences(
  scope: TenantScope,
  messageId: string,
  choice: PreferenceChoice,
): Promise<void> {
  const { tx, now } = scope;

  const recipient = await recipientOf(scope, messageId);
  if (!recipient) return;
  if (choice.kind === "topics") return chooseTopics(scope, recipient, choice.shown, choice.wanted);

  const { address, channel } = recipient;
  const isYes = choice.kind === "subscribe";
  let targets = isYes ? recipient.yes : recipient.no;
  // An address that is nobody's gets a contact, so that members can see its choice, unless that would keep it waiting.
  if (channel === "email" && targets.every(({ contactId }) => !contactId) && (await tryLock(scope, ENGINE_LOCK))) {
    const { writer, contacts } = await findOrCreateContactsByEmail(scope, address);
    await writer.save();
    targets = contacts.map(({ id }) => ({ contactId: id }));
  }
  const said = { channel, consent: isYes ? "subscribed" : "unsubscribed", at: now, source: choice.source } as const;
  await recordConsent(
    scope,
    targets.map((who) => ({ ...who, ...said, explicit: true })),
  );
  if (!isYes)
    await tx.message.updateMany({ where: { id: messageId, unsubscribedAt: null }, data: { unsubscribedAt: now } });
  await markStale(scope, targets);
}
