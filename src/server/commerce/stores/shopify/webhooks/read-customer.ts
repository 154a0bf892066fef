import { z } from "zod";
import { id, text } from "../../payload";
import type { CustomerSnapshot, StoreConsent } from "../../snapshots";
import { ignored, type ParsedDelivery } from "../../store";
import { idOf, toCustomerId } from "../ids";
import { customValuesOf } from "./basket";

const consentSchema = z.object({ state: text, consent_updated_at: text }).nullish();

const customerSchema = z.object({
  id,
  admin_graphql_api_id: text,
  email: text,
  phone: text,
  first_name: text,
  last_name: text,
  created_at: text,
  updated_at: text,
  default_address: z.object({ country_code: text }).nullish().catch(null),
  email_marketing_consent: consentSchema,
  sms_marketing_consent: consentSchema,
});

const emailChangeSchema = z.object({ customer_id: id, email_address: text, email_marketing_consent: consentSchema });

const STATES = new Map<string | undefined, StoreConsent["state"]>([
  ["subscribed", "subscribed"],
  ["unsubscribed", "unsubscribed"],
  ["not_subscribed", "never-subscribed"],
  ["pending", "never-subscribed"],
]);

function toConsent(given: z.infer<typeof consentSchema>, toldAt?: string): StoreConsent | undefined {
  const state = STATES.get(given?.state);
  return state && { state, at: given?.consent_updated_at ?? toldAt };
}

export function readCustomer(body: unknown, triggeredAt?: string): ParsedDelivery {
  const customer = customerSchema.parse(body);
  const snapshot: CustomerSnapshot = {
    buyer: {
      customerId: toCustomerId(idOf(customer)),
      email: customer.email,
      firstName: customer.first_name,
      lastName: customer.last_name,
      phone: customer.phone,
      country: customer.default_address?.country_code,
    },
    createdAt: customer.created_at,
    changedAt: customer.updated_at ?? triggeredAt,
    email: toConsent(customer.email_marketing_consent),
    sms: toConsent(customer.sms_marketing_consent),
    customValues: customValuesOf(body),
  };
  return { summary: `Customer ${idOf(customer)}.`, customers: [snapshot] };
}

const noChoice = (): ParsedDelivery =>
  ignored("The customer has neither subscribed nor unsubscribed, so their consent stays as it is.");

export function readEmailConsent(body: unknown, triggeredAt?: string): ParsedDelivery {
  const change = emailChangeSchema.parse(body);
  const email = toConsent(change.email_marketing_consent, triggeredAt);
  if (!email || email.state === "never-subscribed") return noChoice();
  const buyer = { customerId: toCustomerId(change.customer_id), email: change.email_address };
  return { summary: `A customer ${email.state}.`, customers: [{ buyer, email, changedAt: email.at }] };
}

export function readSmsConsent(body: unknown, triggeredAt?: string): ParsedDelivery {
  const change = customerSchema.parse(body);
  const sms = toConsent(change.sms_marketing_consent, triggeredAt);
  if (!sms || sms.state === "never-subscribed") return noChoice();
  const buyer = { customerId: toCustomerId(idOf(change)), phone: change.phone };
  const summary = `A customer ${sms.state === "subscribed" ? "subscribed to" : "unsubscribed from"} text messages.`;
  return { summary, customers: [{ buyer, sms, changedAt: sms.at }] };
}
