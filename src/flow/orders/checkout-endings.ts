import { CHECKOUT_EVENTS, type RunTrigger } from "../facts";
import type { Program } from "../interpreter/program";

/** How a checkout stopped being one contact's to finish. */
export interface CheckoutClosing {
  checkoutId: string;
  /** Null if it went on under another address. */
  orderId: string | null;
  /** This contact paid for the order as they placed it. */
  bought: boolean;
}

export const CHECKOUT_MOVED = "The checkout went on under another address.";

export const isCheckoutEvent = (name: string | null | undefined): boolean =>
  name === CHECKOUT_EVENTS.started || name === CHECKOUT_EVENTS.updated;

/** The id of the checkout that started a run. */
export function checkoutOf({ event }: RunTrigger): string | undefined {
  const id = isCheckoutEvent(event?.name) ? event?.properties.checkout_id : undefined;
  return typeof id === "string" || typeof id === "number" ? String(id).trim() : undefined;
}

/** The reason to end a run of this checkout. A flow that looks for the purchase itself is left to find it. */
export function endedByClosing(
  { watchesPurchases }: Program,
  { orderId, bought }: CheckoutClosing,
): string | undefined {
  if (orderId === null) return CHECKOUT_MOVED;
  return bought && watchesPurchases ? undefined : `The checkout became order ${orderId}.`;
}
