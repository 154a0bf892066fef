import type { DefinedNode } from "@/sdk/define-node";
import { approval } from "./approval";
import { delay } from "./delay";
import { eventTrigger } from "./event-trigger";
import { ifElse } from "./if-else";
import { productSplit } from "./product-split";
import { purchaseTrigger } from "./purchase-trigger";
import { sendEmail } from "./send-email";
import { waitForEvent } from "./wait-for-event";

/** The built-in node types, in the order in which they are offered. */
export const builtInNodes: readonly DefinedNode[] = [
  purchaseTrigger,
  eventTrigger,
  sendEmail,
  delay,
  productSplit,
  ifElse,
  waitForEvent,
  approval,
];
