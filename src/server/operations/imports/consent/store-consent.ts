import { type ConsentChange, recordConsent, suppress } from "@/server/audience";
import type { TenantScope } from "@/server/platform/db";
import type { ImportPlan } from "../import-plan";
import type { RowConsent } from "./read-consent";

export interface ContactConsent {
  contactId: string;
  address: string | null | undefined;
  consent: RowConsent;
}

/** A box left empty on an order takes back no yes that was given elsewhere. */
async function subscribedElsewhere(
  { tx }: TenantScope,
  people: ContactConsent[],
  source: string,
): Promise<Set<string>> {
  const ids = people.flatMap(({ contactId, consent }) => (consent.email === "never-subscribed" ? contactId : []));
  if (ids.length === 0) return new Set();
  const found = await tx.$queryRaw<{ id: string }[]>`
    SELECT id FROM contacts
    WHERE id = ANY(${ids}::uuid[]) AND "emailConsent" = 'subscribed' AND "emailConsentSource" IS DISTINCT FROM ${source}`;
  return new Set(found.map(({ id }) => id));
}

export async function storeConsent(scope: TenantScope, plan: ImportPlan, people: ContactConsent[]): Promise<void> {
  const isOrders = plan.kind === "orders";
  const source = [plan.source, isOrders && "order", "import"].filter(Boolean).join(" ");
  const subscribers = isOrders ? await subscribedElsewhere(scope, people, source) : new Set();
  // An undated yes counts from just before an undated no, so that of one person's rows the no wins, in any order.
  const undated = (consent: string): Date => new Date(plan.uploadedAt.getTime() - (consent === "subscribed" ? 1 : 0));
  const changes: ConsentChange[] = [];
  for (const { contactId, consent } of people) {
    const { email, at, sms } = consent;
    if (email && !(email === "never-subscribed" && subscribers.has(contactId)))
      changes.push({ contactId, consent: email, at: at ?? undated(email), source });
    if (sms) changes.push({ contactId, channel: "sms", consent: sms, at: undated(sms), source });
  }
  const latest = new Map(
    changes
      .sort((a, b) => a.at.getTime() - b.at.getTime())
      .map((change) => [`${change.contactId} ${change.channel} ${change.consent}`, change]),
  );
  if (latest.size > 0) await recordConsent(scope, [...latest.values()]);
  for (const cause of ["complaint", "bounce"] as const) {
    const addresses = people.flatMap(({ address, consent }) =>
      address && consent.suppression === cause ? address : [],
    );
    if (addresses.length > 0) await suppress(scope, addresses, cause, "Imported");
  }
}
