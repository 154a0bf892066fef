import type { z } from "zod";
import { shopifySettings } from "@/server/tenancy";
import type { StoreAccess } from "../../store-api";
import { readOrder } from "../webhooks/read-order";
import { LINE_FIELDS, ORDER_FIELDS, orderNodeSchema } from "./order-node";
import { fetchRefund } from "./refunds";
import type { Resource } from "./resource";

type OrderNode = z.infer<typeof orderNodeSchema>;

/** What the API shows for a parcel that no carrier reports on. A webhook gives no status then. */
const UNTRACKED = ["fulfilled", "marked_as_fulfilled", "submitted"];

const linesOf = ({ lineItems }: OrderNode) =>
  lineItems.map((line) => ({
    id: line.id,
    product_id: line.product?.id,
    variant_id: line.variant?.id,
    sku: line.sku,
    title: line.title,
    variant_title: line.variantTitle,
    vendor: line.vendor,
    price: line.originalUnitPriceSet,
    quantity: line.quantity,
    current_quantity: line.currentQuantity,
  }));

/** One reader serves webhooks and the API, since any difference between the two would look like an edit. */
async function asWebhook(access: StoreAccess, { customer, ...order }: OrderNode): Promise<object> {
  const lines = linesOf(order);
  const refunds: object[] = [];
  for (const { id } of order.refunds) refunds.push(await fetchRefund(access, id, lines));
  return {
    id: order.id,
    name: order.name,
    test: order.test,
    email: order.email,
    phone: order.phone,
    created_at: order.createdAt,
    updated_at: order.updatedAt,
    processed_at: order.processedAt,
    cancelled_at: order.cancelledAt,
    currency: order.currencyCode,
    financial_status: order.displayFinancialStatus,
    fulfillment_status: order.displayFulfillmentStatus,
    checkout_token: order.checkoutToken,
    source_name: order.sourceName,
    discount_codes: order.discountCodes.map((code) => ({ code })),
    buyer_accepts_marketing: order.customerAcceptsMarketing,
    note_attributes: order.customAttributes.map(({ key, value }) => ({ name: key, value })),
    customer: customer && {
      id: customer.id,
      first_name: customer.firstName,
      last_name: customer.lastName,
      email: customer.defaultEmailAddress?.emailAddress,
      phone: customer.defaultPhoneNumber?.phoneNumber,
    },
    billing_address: order.billingAddress,
    shipping_address: order.shippingAddress,
    total_price: order.totalPriceSet.shop_money.amount,
    total_price_set: order.totalPriceSet,
    current_total_price: order.currentTotalPriceSet.shop_money.amount,
    current_total_price_set: order.currentTotalPriceSet,
    total_outstanding: order.totalOutstandingSet,
    fulfillments: order.fulfillments.map(({ status, displayStatus, createdAt, updatedAt, deliveredAt }) => ({
      status,
      shipment_status: UNTRACKED.includes(displayStatus ?? "") ? null : displayStatus,
      created_at: createdAt,
      updated_at: deliveredAt ?? updatedAt,
    })),
    line_items: lines,
    refunds,
  };
}

export const orders: Resource = {
  root: "orders",
  type: "Order",
  fields: ORDER_FIELDS,
  connections: { lineItems: { type: "LineItem", first: 20, fields: LINE_FIELDS } },
  toNews: async (access, node) =>
    readOrder(await asWebhook(access, orderNodeSchema.parse(node)), shopifySettings.parse(access.settings)),
};
