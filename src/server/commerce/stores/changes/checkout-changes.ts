import { toEmailAddress } from "@/flow/email-address";
import { CHECKOUT_EVENTS } from "@/flow/facts";
import type { CheckoutSnapshot } from "../snapshots";
import { ifLatest, NEVER_SEEN, type Recency } from "./recency";
import { type Change, type ChangeContext, identityOf, track } from "./store-event";

export interface CheckoutState extends Recency {
  /** It has become an order. */
  isClosed?: boolean;
  /** Digests of what its last event told. */
  email?: string;
  customer?: string;
  content?: string;
}

export const UNKNOWN_CHECKOUT: CheckoutState = NEVER_SEEN;

/** A checkout starts when it first has an address, and again for whoever a corrected address belongs to. */
export function checkoutChange(
  known: CheckoutState,
  checkout: CheckoutSnapshot,
  { digest, attributesIn }: ChangeContext,
): Change<CheckoutState> {
  const { id, buyer, total, currency, products, url, changedAt } = checkout;
  if (known.isClosed) return { events: [], note: "This checkout has already become an order." };
  if (checkout.isCompleted)
    return { state: { ...known, isClosed: true }, events: [], note: "It is complete, and its order comes separately." };
  const address = toEmailAddress(buyer.email);
  if (!address) return { events: [], note: "It has no email address to remind." };

  const properties = { checkout_id: id, checkout_url: url, total, currency, products };
  const identity = identityOf(buyer, attributesIn(checkout.customValues));
  const lines = products.map((line) => [line.variant_id ?? line.sku ?? line.name, line.quantity, line.price]);
  const told = {
    email: digest(address),
    customer: buyer.customerId && digest(buyer.customerId),
    content: digest([identity.anonymousId, identity.context, buyer.acceptsMarketing, url, total, currency, lines]),
  };
  const recency = ifLatest(known, { changedAt, progress: 0, digest: told.content });
  if (!recency) return { events: [] };
  const state = { ...recency, ...told };
  if (told.content === known.content) return { state, events: [] };

  const isSamePerson = told.email === known.email || (!!told.customer && told.customer === known.customer);
  const messageId = known.email ? `checkout:${id}:${recency.revision}` : `checkout:${id}`;
  const timestamp = (!known.email && checkout.activeAt) || changedAt;
  const name = isSamePerson ? CHECKOUT_EVENTS.updated : CHECKOUT_EVENTS.started;
  return { state, events: [track(name, messageId, { ...identity, timestamp, properties })] };
}
