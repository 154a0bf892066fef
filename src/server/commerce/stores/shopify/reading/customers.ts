import { z } from "zod";
import { readCustomer } from "../webhooks/read-customer";
import { address, numericId, optional, word } from "./node-fields";
import type { Resource } from "./resource";

const consent = z.object({ marketingState: word.nullish(), marketingUpdatedAt: optional });

const customerSchema = z.object({
  id: numericId,
  firstName: optional,
  lastName: optional,
  createdAt: z.string(),
  updatedAt: z.string(),
  defaultAddress: address,
  defaultEmailAddress: consent.extend({ emailAddress: optional }).nullish(),
  defaultPhoneNumber: consent.extend({ phoneNumber: optional }).nullish(),
});

const asConsent = (given: z.infer<typeof consent> | null | undefined) =>
  given && { state: given.marketingState, consent_updated_at: given.marketingUpdatedAt };

export const customers: Resource = {
  root: "customers",
  type: "Customer",
  // The phone number's consent fields are deprecated, but this version of the API has nothing in their place.
  fields: `id firstName lastName createdAt updatedAt defaultAddress { countryCodeV2 }
    defaultEmailAddress { emailAddress marketingState marketingUpdatedAt }
    defaultPhoneNumber { phoneNumber marketingState marketingUpdatedAt }`,
  toNews(_access, node) {
    const customer = customerSchema.parse(node);
    return readCustomer({
      id: customer.id,
      email: customer.defaultEmailAddress?.emailAddress,
      phone: customer.defaultPhoneNumber?.phoneNumber,
      first_name: customer.firstName,
      last_name: customer.lastName,
      created_at: customer.createdAt,
      updated_at: customer.updatedAt,
      default_address: customer.defaultAddress,
      email_marketing_consent: asConsent(customer.defaultEmailAddress),
      sms_marketing_consent: asConsent(customer.defaultPhoneNumber),
    });
  },
};
