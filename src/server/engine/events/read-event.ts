import { z } from "zod";
import { toEmailAddress } from "@/flow/email-address";
import { CANCEL_EVENT, type Order, PURCHASE_EVENT, REFUND_EVENT } from "@/flow/facts";
import { quoteValue } from "@/flow/format-text";
import { isObject, type JsonObject } from "@/flow/json";
import { isTimeZone } from "@/flow/time";
import { type ContactIdentity, type ProfileUpdate, toPhoneNumber } from "@/server/audience";
import {
  identifier,
  type IncomingRefund,
  orderSchema,
  readOrderChange,
  readOrderDetails,
  refundSchema,
} from "@/server/commerce";
import type { Tenant } from "@/server/platform/db";
import type { OrderChange } from "@/flow/orders/order-change";
import { isCheckoutEvent } from "@/flow/orders/checkout-endings";

const object = z.custom<JsonObject>(isObject, "must be an object").nullish();

const eventSchema = z.compile(
  z
    .object({
      type: z.enum(
        ["identify", "track", "page", "screen", "group", "alias"],
        "must be identify, track, page, screen, group or alias",
      ),
      userId: identifier,
      anonymousId: identifier,
      previousId: identifier,
      messageId: identifier,
      event: z.string("must be text").trim().max(200, "can be 200 characters at most").nullish(),
      traits: object,
      properties: object,
      context: object,
    })

    .refine((event) => event.type !== "track" || event.event, { path: ["event"], message: "must name what happened" }),
);

const consent = z.enum(["subscribed", "unsubscribed", "never-subscribed"]).optional();
const time = z.coerce.date().optional().catch(undefined);

/** `explicit` means that the person chose it directly. Only explicit consent can undo an opt-out. */
const consentSchema = z.object({
  email: consent,
  explicit: z.boolean().optional(),
  at: time,
  sms: consent,
  smsAt: time,
});
const storeSchema = z.object({
  id: z.guid(),
  untickedBox: z.boolean().optional(),
  changesBuyer: z.boolean().optional(),
});

export interface IncomingEvent {
  type: string;
  name: string | null;
  messageId: string | null;
  identity: ContactIdentity;
  profile: ProfileUpdate;
  properties: JsonObject;
  order?: Order;
  refund?: IncomingRefund;
  change?: OrderChange;
  /** The checkout that it starts or updates, or that its order closes. */
  checkoutId?: string;
  /** The store whose snapshot it came from. */
  storeId?: string;
  untickedBox?: boolean;
  consent?: z.infer<typeof consentSchema>;
  /** Warnings about invalid values dropped from an otherwise valid event. */
  notes: string[];
}

function explain(error: z.ZodError, prefix: string[] = []): string {
  const describe = ({ path, message }: z.core.$ZodIssue): string =>
    `${[...prefix, ...path].join(".")} ${message}.`.trim();
  return error.issues.slice(0, 5).map(describe).join(" ");
}

const PAGE_VIEWS: Record<string, string> = { page: "Page Viewed", screen: "Screen Viewed" };

/** Parses one message in Segment's tracking format, or returns why it is rejected. */
export function readEvent(
  payload: unknown,
  tenant: Pick<Tenant, "currency" | "country">,
  source: string | null,
): IncomingEvent | { refused: string } {
  if (!isObject(payload)) return { refused: "The event must be a JSON object." };
  const parsed = eventSchema.safeParse(payload);
  if (!parsed.success) return { refused: explain(parsed.error) };
  const { type, userId, anonymousId, previousId, messageId, context } = parsed.data;
  const properties = parsed.data.properties ?? {};
  const name = type === "track" ? (parsed.data.event ?? null) : (PAGE_VIEWS[type] ?? null);

  const purchase = name === PURCHASE_EVENT ? orderSchema.safeParse(properties) : undefined;
  if (purchase?.error) return { refused: explain(purchase.error, ["properties"]) };
  const order = purchase && {
    ...purchase.data,
    currency: purchase.data.currency ?? tenant.currency,
    ...readOrderDetails(properties),
  };
  const store = source && payload.store ? storeSchema.safeParse(payload.store).data : undefined;
  const change = readOrderChange(name, properties, { currency: tenant.currency, changesBuyer: store?.changesBuyer });
  // A store's cancellation carries the whole order for messages to read, and not as an amount and lines to refund.
  const refunded = store && name === CANCEL_EVENT ? { order_id: properties.order_id } : properties;
  const refund = name === REFUND_EVENT || name === CANCEL_EVENT ? refundSchema.safeParse(refunded) : undefined;
  if (refund?.error) return { refused: explain(refund.error, ["properties"]) };

  const notes: string[] = [];
  // The traits of a `group` describe the company, not the person.
  const traits = { ...(isObject(context?.traits) && context.traits), ...(type !== "group" && parsed.data.traits) };
  // Except in a purchase, `properties.email` may be someone else's (an invitee's, say), so it never updates the
  // profile.
  const profile = readProfile({ ...traits, email: traits.email || (order && properties.email) }, tenant.country, notes);
  const identity = {
    userId: userId ?? undefined,
    anonymousId: (type === "alias" ? previousId : anonymousId) ?? undefined,
    email: profile.email ?? toEmailAddress(properties.email),
    isOwnEmail: !!profile.email,
    isCustomer: !!source && !!anonymousId,
  };
  const hasCheckout =
    properties.checkout_id !== undefined && (order ?? (change?.kind === "placed" || isCheckoutEvent(name)));
  // A refund or a change needs no identity, because its order identifies the contact.
  if (!identity.userId && !identity.anonymousId && !refund && !change && !(source && identity.email))
    return { refused: "The event needs a userId or an anonymousId." };
  return {
    type,
    name,
    messageId,
    identity,
    profile,
    properties,
    order,
    change,
    checkoutId: hasCheckout ? (identifier.safeParse(properties.checkout_id).data ?? undefined) : undefined,
    storeId: store?.id,
    untickedBox: store?.untickedBox,
    notes,
    refund: refund && { ...refund.data, cancels: name === CANCEL_EVENT },
    consent: source ? consentSchema.safeParse(payload.consent).data : undefined,
  };
}

const MAX_TRAIT_LENGTH = 500;

function readProfile(
  { email, firstName, lastName, phone, timezone, ...attributes }: JsonObject,
  country: string | null,
  notes: string[],
): ProfileUpdate {
  const trait = (
    value: unknown,
    what: string,
    clean: (text: string) => string | undefined = (text) => text,
  ): string | null | undefined => {
    if (value === undefined || value === null) return value;
    const text = typeof value === "string" || typeof value === "number" ? String(value).trim() : undefined;
    if (text === "") return undefined;
    const cleaned = text !== undefined && text.length <= MAX_TRAIT_LENGTH ? clean(text) : undefined;
    if (cleaned === undefined) notes.push(`${quoteValue(value)} is not ${what}, and was left out.`);
    return cleaned;
  };
  return {
    email: trait(email, "an email address", toEmailAddress) ?? undefined,
    firstName: trait(firstName, "a first name"),
    lastName: trait(lastName, "a last name"),
    phone: trait(phone, "a phone number with its country code", (text) => toPhoneNumber(text, country)),
    timezone: trait(timezone, "a time zone", (zone) => (isTimeZone(zone) ? zone : undefined)),
    attributes,
  };
}

/** The id of the order that an event places, changes or refunds, as a list of one or none. */
export const orderIdOf = ({ order, refund, change }: IncomingEvent): string[] =>
  [order?.id ?? refund?.orderId ?? change?.orderId ?? []].flat();
