import { z } from "zod";
import { type StoreAccess, StoreProblem } from "../../store-api";
import { customerGlobalId } from "../ids";
import { ask } from "./graphql";
import { describeErrors, userErrors } from "./replies";

const OPT_OUT = `mutation OptOut($input: CustomerEmailMarketingConsentUpdateInput!) {
  result: customerEmailMarketingConsentUpdate(input: $input) { userErrors { field message code } }
}`;

const resultSchema = z.object({ result: z.object({ userErrors }) });

export async function writeOptOut(access: StoreAccess, optOut: { customerId: string; at: Date }): Promise<void> {
  const send = async (consentUpdatedAt?: Date) => {
    const emailMarketingConsent = { marketingState: "UNSUBSCRIBED", consentUpdatedAt };
    const input = { customerId: customerGlobalId(optOut.customerId), emailMarketingConsent };
    return (await ask(access, OPT_OUT, { input }, resultSchema)).result.userErrors;
  };
  let errors = await send(optOut.at);
  // Shopify refuses a time that is ahead of its own clock.
  if (errors.some(({ field }) => field?.includes("consentUpdatedAt"))) errors = await send();
  if (errors.some(({ code }) => code === "INTERNAL_ERROR"))
    throw new StoreProblem(`Shopify could not record an opt-out: ${describeErrors(errors)}`, true);
}
