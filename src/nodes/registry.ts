import type { DefinedNode } from "@/sdk/define-node";
import { aiClassify } from "./ai-classify";
import { aiDraft } from "./ai-draft";
import { approval } from "./approval";
import { campaignTrigger } from "./campaign-trigger";
import { dateTrigger } from "./date-trigger";
import { delay } from "./delay";
import { emitEvent } from "./emit-event";
import { end } from "./end";
import { eventTrigger } from "./event-trigger";
import { filter } from "./filter";
import { httpRequest } from "./http-request";
import { ifElse } from "./if-else";
import { manualTrigger } from "./manual-trigger";
import { map } from "./map";
import { note } from "./note";
import { notifyTeam } from "./notify-team";
import { postgresInsert } from "./postgres-insert";
import { postgresQuery } from "./postgres-query";
import { productSplit } from "./product-split";
import { publishContent } from "./publish-content";
import { purchaseTrigger } from "./purchase-trigger";
import { randomSplit } from "./random-split";
import { replenishmentDelay } from "./replenishment-delay";
import { saveContent } from "./save-content";
import { scheduleTrigger } from "./schedule-trigger";
import { segmentSplit } from "./segment-split";
import { segmentTrigger } from "./segment-trigger";
import { sendEmail } from "./send-email";
import { sendSms } from "./send-sms";
import { setVariable } from "./set-variable";
import { switchNode } from "./switch";
import { updateContact } from "./update-contact";
import { waitForEvent } from "./wait-for-event";
import { webhookTrigger } from "./webhook-trigger";
import { backInStockTrigger } from "./back-in-stock-trigger";
import { priceDropTrigger } from "./price-drop-trigger";

/** The built-in node types, in the order in which they are offered. */
export const nodes = {
  purchaseTrigger,
  eventTrigger,
  segmentTrigger,
  backInStockTrigger,
  priceDropTrigger,
  campaignTrigger,
  dateTrigger,
  scheduleTrigger,
  webhookTrigger,
  manualTrigger,
  sendEmail,
  sendSms,
  delay,
  replenishmentDelay,
  productSplit,
  segmentSplit,
  ifElse,
  waitForEvent,
  approval,
  randomSplit,
  switch: switchNode,
  end,
  updateContact,
  setVariable,
  map,
  filter,
  emitEvent,
  saveContent,
  publishContent,
  notifyTeam,
  httpRequest,
  postgresQuery,
  postgresInsert,
  aiDraft,
  aiClassify,
  note,
};

export const builtInNodes: readonly DefinedNode[] = Object.values(nodes);
