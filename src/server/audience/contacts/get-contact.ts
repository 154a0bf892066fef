import type { ContactFacts } from "@/flow/facts";
import { toMajor } from "@/flow/money";
import { found } from "@/server/platform";
import type { Channel, Contact, Suppression, TenantScope } from "@/server/platform/db";
import { loadRefusals } from "../consent/refusals";
import { contactFacts } from "./contact-facts";

type ConsentRecord = Pick<
  Contact,
  "emailConsentAt" | "emailConsentSource" | "smsConsent" | "smsConsentAt" | "smsConsentSource"
>;

interface ContactProfile extends ContactFacts, ConsentRecord {
  declinedTopics: { id: string; name: string }[];
  /** What stops marketing on a channel although the contact has not opted out of it. */
  otherBlocks: { channel: Channel; cause: "address" | "complaint"; since: Date }[];
  /** Suppressions of the contact's email address and phone number. */
  suppressions: Pick<Suppression, "address" | "cause" | "createdAt">[];
  segments: { id: string; name: string }[];
  /** Net of refunds and excluding cancelled orders, as in segment rules. */
  spend: { currency: string; total: number; orders: number }[];
}

export async function getContact(scope: TenantScope, { id }: { id: string }): Promise<ContactProfile> {
  const { tx } = scope;
  const contact = found(await tx.contact.findFirst({ where: { id } }), "contact");
  const segments = await tx.segment.findMany({
    where: { members: { some: { contactId: id } } },
    select: { id: true, name: true },
    orderBy: { name: "asc" },
  });
  const sums = await tx.order.groupBy({
    by: ["currency"],
    where: { contactId: id, cancelled: false },
    _sum: { total: true, refunded: true },
    _count: true,
    orderBy: { currency: "asc" },
  });
  const spend = sums.map(({ currency, _sum, _count }) => ({
    currency,
    total: toMajor(Number(_sum.total) - Number(_sum.refunded), currency),
    orders: _count,
  }));
  const address = { in: [contact.email, contact.phone].filter((given) => given !== null) };
  const refusals = await loadRefusals(scope, [contact.id], address.in);
  const declinedTopics = await tx.topic.findMany({
    where: { id: { in: refusals.flatMap(({ topicId }) => topicId ?? []) } },
    orderBy: { name: "asc" },
  });
  const suppressions = await tx.suppression.findMany({ where: { address } });
  const otherBlocks = (["email", "sms"] as const).flatMap((channel) => {
    const refusal = refusals.find((one) => one.channel === channel && !one.topicId);
    if (!refusal || contact[`${channel}Consent`] === "unsubscribed") return [];
    return { channel, cause: refusal.kind === "complained" ? "complaint" : "address", since: refusal.at } as const;
  });
  return { ...contact, ...contactFacts(contact), declinedTopics, otherBlocks, suppressions, segments, spend };
}
