import { z } from "zod";
import { address, numericId, optional, word } from "./node-fields";

const BOTH_CURRENCIES = "{ shopMoney { amount currencyCode } presentmentMoney { amount currencyCode } }";

export const ORDER_FIELDS = `id name test email phone createdAt updatedAt processedAt cancelledAt currencyCode
  displayFinancialStatus displayFulfillmentStatus checkoutToken sourceName discountCodes customerAcceptsMarketing
  customAttributes { key value }
  customer { id firstName lastName defaultEmailAddress { emailAddress } defaultPhoneNumber { phoneNumber } }
  billingAddress { firstName lastName countryCodeV2 }
  shippingAddress { countryCodeV2 }
  totalPriceSet ${BOTH_CURRENCIES}
  currentTotalPriceSet ${BOTH_CURRENCIES}
  totalOutstandingSet { shopMoney { amount } }
  fulfillments { status displayStatus createdAt updatedAt deliveredAt }
  refunds { id }`;

export const LINE_FIELDS = `id sku title variantTitle vendor quantity currentQuantity product { id } variant { id }
  originalUnitPriceSet { shopMoney { amount } }`;

const money = z
  .object({ amount: z.string(), currencyCode: z.string() })
  .transform(({ amount, currencyCode }) => ({ amount, currency_code: currencyCode }));

const moneySet = z
  .object({ shopMoney: money, presentmentMoney: money })
  .transform(({ shopMoney, presentmentMoney }) => ({ shop_money: shopMoney, presentment_money: presentmentMoney }));

const shopAmount = z.object({ shopMoney: z.object({ amount: z.string() }) }).transform((set) => set.shopMoney.amount);

const reference = z.object({ id: numericId }).nullish();

export const orderNodeSchema = z.object({
  id: numericId,
  name: z.string(),
  test: z.boolean(),
  email: optional,
  phone: optional,
  createdAt: z.string(),
  updatedAt: z.string(),
  processedAt: z.string(),
  cancelledAt: optional,
  currencyCode: z.string(),
  displayFinancialStatus: word.nullish(),
  displayFulfillmentStatus: word,
  checkoutToken: optional,
  sourceName: optional,
  discountCodes: z.array(z.string()),
  customerAcceptsMarketing: z.boolean(),
  customAttributes: z.array(z.object({ key: z.string(), value: optional })),
  customer: z
    .object({
      id: numericId,
      firstName: optional,
      lastName: optional,
      defaultEmailAddress: z.object({ emailAddress: optional }).nullish(),
      defaultPhoneNumber: z.object({ phoneNumber: optional }).nullish(),
    })
    .nullish(),
  billingAddress: address,
  shippingAddress: address,
  totalPriceSet: moneySet,
  currentTotalPriceSet: moneySet,
  totalOutstandingSet: shopAmount,
  fulfillments: z.array(
    z.object({
      status: word,
      displayStatus: word.nullish(),
      createdAt: z.string(),
      updatedAt: z.string(),
      deliveredAt: optional,
    }),
  ),
  refunds: z.array(z.object({ id: z.string() })),
  lineItems: z.array(
    z.object({
      id: numericId,
      sku: optional,
      title: z.string(),
      variantTitle: optional,
      vendor: optional,
      quantity: z.number(),
      currentQuantity: z.number(),
      product: reference,
      variant: reference,
      originalUnitPriceSet: shopAmount,
    }),
  ),
});
