import { toEmailAddress } from "@/flow/email-address";
import type { CustomerSnapshot, StoreConsent } from "../snapshots";
import { ifLatest, NEVER_SEEN, type Recency } from "./recency";
import { type Change, type ChangeContext, identityOf, type StoreEvent } from "./store-event";

export interface CustomerState extends Recency {
  profile?: string;
  /** Their consent as the store has it. An opt-out here is written back while the store's says yes. */
  email?: StoreConsent;
  sms?: StoreConsent;
}

export const UNKNOWN_CUSTOMER: CustomerState = NEVER_SEEN;

const isNews = (given: StoreConsent | undefined, known: StoreConsent | undefined): given is StoreConsent =>
  !!given && (given.state !== known?.state || (!!given.at && Date.parse(given.at) !== Date.parse(known.at ?? "")));

const later = (given: StoreConsent | undefined, known: StoreConsent | undefined): StoreConsent | undefined =>
  !given || Date.parse(given.at ?? "") < Date.parse(known?.at ?? "") ? known : given;

/** An undated "has not agreed" counts from before the customer existed, so that it takes back no ticked box. */
function timeOf({ state, at }: StoreConsent, { createdAt, changedAt }: CustomerSnapshot): string | undefined {
  if (at ?? state !== "never-subscribed") return at ?? changedAt;
  return new Date((Date.parse(createdAt ?? "") || Date.UTC(2000, 0)) - 1_000).toISOString();
}

/** Consent has its own time, so even a late snapshot's is recorded. */
export function customerChange(
  known: CustomerState,
  customer: CustomerSnapshot,
  { digest, attributesIn, now }: ChangeContext,
): Change<CustomerState> {
  const { buyer, email, sms } = customer;
  if (!toEmailAddress(buyer.email) && !buyer.phone && !known.profile && email?.state !== "unsubscribed")
    return { events: [], note: "The customer has no email address and no phone number." };
  const { anonymousId, context } = identityOf(buyer, attributesIn(customer.customValues));
  const profile = digest(context);
  const changedAt = customer.changedAt ?? email?.at;
  const recency = ifLatest(known, { changedAt, progress: 0, digest: profile, isCurrent: true });
  const consent: StoreEvent["consent"] = {
    ...(isNews(email, known.email) && { email: email.state, explicit: !!email.at, at: timeOf(email, customer) }),
    ...(isNews(sms, known.sms) && { sms: sms.state, smsAt: timeOf(sms, customer) }),
  };
  const isEdited = !!recency && profile !== known.profile;
  if (!isEdited && !consent.email && !consent.sms) return { state: recency && { ...known, ...recency }, events: [] };

  const state = {
    ...known,
    ...recency,
    ...(recency && { profile }),
    email: later(email, known.email),
    sms: later(sms, known.sms),
  };
  const cause = isEdited ? recency.revision : digest([consent, consent.at ?? consent.smsAt ?? now]);
  const messageId = `customer:${buyer.customerId}:${cause}`;
  return { state, events: [{ type: "identify", messageId, timestamp: changedAt, anonymousId, context, consent }] };
}
