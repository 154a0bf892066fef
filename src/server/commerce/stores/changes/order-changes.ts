import { toEmailAddress } from "@/flow/email-address";
import { CANCEL_EVENT, type Fulfilment, ORDER_CHANGE_EVENTS, PURCHASE_EVENT } from "@/flow/facts";
import type { JsonObject } from "@/flow/json";
import type { OrderSnapshot } from "../snapshots";
import { ifLatest, NEVER_SEEN, type Recency } from "./recency";
import { compareRefunds, type KnownRefunds, refundEvent } from "./refund-changes";
import { type Change, type ChangeContext, identityOf, type StoreEvent, track } from "./store-event";

/** Each is announced once, the first time that the order reaches it. */
type Milestone = "placed" | "paid" | "fulfilled" | "delivered";

export interface OrderState extends Recency {
  reached: Milestone[];
  isCancelled: boolean;
  /** When Millrace heard that it was deleted. The store does not say when that was. */
  removedAt?: number;
  /** Digests of whose it is, of what an edit changes, and of where it stands. */
  buyer?: string;
  content?: string;
  standing?: string;
  refunds: KnownRefunds;
}

export const UNKNOWN_ORDER: OrderState = { ...NEVER_SEEN, reached: [], isCancelled: false, refunds: {} };

export const orderMessageId = (orderId: string): string => `order:${orderId}`;

function fulfilmentOf({ stages }: OrderSnapshot): Fulfilment {
  if (stages.delivered !== undefined) return "delivered";
  return stages.fulfilled === undefined ? "unfulfilled" : "fulfilled";
}

function propertiesOf(order: OrderSnapshot): JsonObject {
  const { total, currency, paid = { total, currency } } = order;
  return {
    order_id: order.id,
    order_number: order.number,
    checkout_id: order.checkoutId,
    total,
    currency,
    products: order.products,
    status: order.status,
    fulfilment: fulfilmentOf(order),
    source: order.source,
    discount_codes: order.discountCodes ?? [],
    country: order.buyer.country,
    paid_total: paid.total,
    paid_currency: paid.currency,
  };
}

function digestsOf(order: OrderSnapshot, known: OrderState, { digest }: ChangeContext) {
  const { buyer, products, discountCodes = [] } = order;
  const lines = products?.map((line) => [line.variant_id ?? line.sku ?? line.name, line.quantity, line.price]);
  return {
    buyer: digest([buyer.customerId, toEmailAddress(buyer.email)]),
    content: lines ? digest([order.total, lines, discountCodes, buyer.country]) : known.content,
    standing: digest([order.status, fulfilmentOf(order)]),
  };
}

function cancelEvent(orderId: string, revision: number, rest: Partial<StoreEvent> = {}): StoreEvent {
  return track(CANCEL_EVENT, `cancel:${orderId}:${revision}`, { properties: { order_id: orderId }, ...rest });
}

function noteOn(
  { status }: OrderSnapshot,
  { reached, isCancelled }: OrderState,
  hasAddress: boolean,
): string | undefined {
  const word = status.slice(0, 40).replaceAll(/[_-]/g, " ");
  if (isCancelled) return `It is cancelled (${word}), so it sends no purchase flow's messages.`;
  if (!reached.includes("paid")) return `It is not paid (${word}), so it starts no purchase flow until it is.`;
  return hasAddress ? undefined : "It has a customer, but no email address.";
}

/** The events that take an order from what was known of it to this snapshot. */
export function orderChange(known: OrderState, order: OrderSnapshot, context: ChangeContext): Change<OrderState> {
  const { id, stages, buyer, changedAt, isCurrent } = order;
  const hasAddress = !!toEmailAddress(buyer.email);
  const has = (stage: keyof typeof stages): boolean => stages[stage] !== undefined;
  const reached = (["placed", "paid", "fulfilled", "delivered"] as const).filter(
    (stage) => known.reached.includes(stage) || has(stage) || (stage === "fulfilled" && has("delivered")),
  );
  if (!hasAddress && !buyer.customerId && known.reached.length === 0 && reached.length > 0)
    return { events: [], note: "It has no customer and no email address, so there is nobody to record it for." };

  const isRestored = isCurrent || Date.parse(changedAt ?? "") > (known.removedAt ?? 0);
  const removedAt = isRestored ? undefined : known.removedAt;
  const isCancelled = has("cancelled") || !!removedAt || (!has("placed") && reached.length > 0);
  const digests = digestsOf(order, known, context);
  const refunds = order.refunds?.map(({ key, amount, lines }) => [key, amount, !!lines?.length]);
  const recency = ifLatest(known, {
    changedAt,
    isCurrent,
    progress: (order.isCancelledForGood ? 1e6 : 0) + (has("paid") ? 1e3 : 0) + (refunds?.length ?? 0),
    digest: context.digest([
      digests,
      Object.keys(stages)
        .filter((stage) => has(stage as Milestone))
        .sort(),
      isCancelled,
      refunds,
    ]),
  });
  // A late snapshot can still be the first to tell that the order was paid for.
  const firstSeen = reached.filter((stage) => !known.reached.includes(stage));
  if (!recency && !firstSeen.includes("paid")) return { events: [] };
  if (reached.length === 0)
    return { state: { ...known, ...recency }, events: [], note: noteOn(order, known, hasAddress) };

  const { revision } = recency ?? known;
  const compared = compareRefunds(known.refunds, recency && order.refunds);
  const state: OrderState = recency
    ? { ...recency, ...digests, reached, isCancelled, removedAt, refunds: compared.known }
    : { ...known, reached, isCancelled: known.isCancelled || known.reached.length === 0 };
  const whole = { ...identityOf(buyer, context.attributesIn(order.customValues)), properties: propertiesOf(order) };
  const event = (name: string, messageId: string, at?: string | null, more?: JsonObject): StoreEvent =>
    track(name, messageId, { ...whole, timestamp: at ?? changedAt, properties: { ...whole.properties, ...more } });
  const once = (stage: Milestone, ...rest: Parameters<typeof event>): StoreEvent[] =>
    firstSeen.includes(stage) ? [event(...rest)] : [];
  // One that was known to be unpaid was paid since then, whatever date the store puts on it.
  const paidAt =
    known.reached.length > 0 && Date.parse(stages.paid ?? "") <= known.changedAt && recency ? null : stages.paid;

  const events = once("placed", ORDER_CHANGE_EVENTS.placed, `placed:${id}`, stages.placed, { paid: has("paid") });
  if (known.isCancelled && !state.isCancelled)
    events.push(event(ORDER_CHANGE_EVENTS.reinstated, `reinstated:${id}:${revision}`));
  const changesBuyer = known.buyer !== undefined && state.buyer !== known.buyer;
  const isEdited = known.content !== undefined && state.content !== known.content;
  if (isEdited || changesBuyer || compared.corrections.length > 0) {
    const corrected_refunds = compared.corrections.length > 0 ? compared.corrections : undefined;
    const edit = event(ORDER_CHANGE_EVENTS.edited, `edited:${id}:${revision}`, null, { corrected_refunds });
    events.push({ ...edit, store: { ...edit.store, changesBuyer } });
  }
  // What undoes an order comes before its purchase, so that no message of a flow can leave between the two.
  const brief = { ...whole, timestamp: changedAt, properties: { order_number: order.number } };
  if (state.isCancelled && !known.isCancelled)
    events.push(cancelEvent(id, revision, { ...whole, timestamp: stages.cancelled ?? changedAt }));
  events.push(
    ...compared.added.map((refund) => refundEvent(id, refund, brief)),
    ...once("paid", PURCHASE_EVENT, orderMessageId(id), paidAt),
    ...once("fulfilled", ORDER_CHANGE_EVENTS.fulfilled, `fulfilled:${id}`, stages.fulfilled ?? stages.delivered),
    ...once("delivered", ORDER_CHANGE_EVENTS.delivered, `delivered:${id}`, stages.delivered),
  );
  // The engine reads an order's standing from the events that start runs with it, and from its first purchase.
  const tellsStanding = events.some(({ event: name }) => Object.values<unknown>(ORDER_CHANGE_EVENTS).includes(name));
  if (state.standing !== known.standing && !tellsStanding && !firstSeen.includes("paid"))
    events.push(event(ORDER_CHANGE_EVENTS.status, `status:${id}:${revision}`));
  return { state, events, note: events.length > 0 ? noteOn(order, state, hasAddress) : undefined };
}

/**
 * A deleted order counts as cancelled, until the store says that it is back. Stores also delete drafts, so one that
 * was never heard of is cancelled only if a late snapshot shows that it was placed.
 */
export function orderRemoval(known: OrderState, id: string, isRecorded: boolean, now: Date): Change<OrderState> {
  if (known.removedAt) return { events: [] };
  if (known.reached.length === 0 && !isRecorded)
    return {
      state: { ...known, removedAt: now.getTime() },
      events: [],
      note: "No such order was placed, as far as is known here.",
    };
  const revision = known.revision + 1;
  const state = { ...known, revision, isCancelled: true, removedAt: now.getTime(), seen: [...known.seen, "removed"] };
  return { state, events: known.isCancelled ? [] : [cancelEvent(id, revision)] };
}
