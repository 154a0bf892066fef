import { Connection } from "./graphql";

// An order is described once, and given in the API's form or a webhook's. Amounts are in the shop's currency, and a
// refund of no `amount` is a restock or an edit.

export const gid = (type, id) => `gid://shopify/${type}/${id}`;
const sum = (items, amountOf) => items.reduce((all, item) => all + amountOf(item), 0);

export const TEA = { productId: 1, variantId: 11, sku: "TEA-1", title: "Earl Grey", price: 10, quantity: 2 };
export const MUG = { productId: 2, variantId: 21, sku: "MUG-RED", title: "Mug", price: 8, quantity: 1 };

function settle({ id, at, lines = [TEA], refunds = [], paidIn = { currency: "GBP", rate: 1 }, ...more }) {
  const taken = refunds.flatMap((refund) => refund.lines ?? []);
  const items = lines.map((line, index) => ({
    ...line,
    id: `${id}${String(index).padStart(4, "0")}`,
    current: line.quantity - sum(taken, ({ line: position, quantity }) => (position === index ? quantity : 0)),
  }));
  return {
    status: "paid",
    source: "web",
    country: "GB",
    codes: [],
    parcels: [],
    customer: { id: 7, email: "ada@example.com", firstName: "Ada" },
    updatedAt: at,
    outstanding: 0,
    ...more,
    id,
    at,
    paidIn,
    items,
    total: sum(items, ({ price, quantity }) => price * quantity),
    current: sum(items, ({ price, current }) => price * current),
    refunds: refunds.map((refund) => ({
      ...refund,
      taken: (refund.lines ?? []).map(({ line, quantity }) => ({ item: items[line], quantity })),
      transactions: refund.amount ? [{ amount: refund.amount, status: refund.status ?? "success" }] : [],
    })),
  };
}

const moneyBag = (amount, { currency, rate }) => ({
  shopMoney: { amount: amount.toFixed(2), currencyCode: "GBP" },
  presentmentMoney: { amount: (amount * rate).toFixed(2), currencyCode: currency },
});

export function orderNode(described) {
  const order = settle(described);
  const { customer, paidIn } = order;
  return {
    __typename: "Order",
    id: gid("Order", order.id),
    name: `#${order.id}`,
    test: !!order.test,
    email: customer.email,
    phone: null,
    createdAt: order.at,
    processedAt: order.at,
    updatedAt: order.updatedAt,
    cancelledAt: order.cancelledAt,
    currencyCode: "GBP",
    displayFinancialStatus: order.status.toUpperCase(),
    displayFulfillmentStatus: order.parcels.length ? "FULFILLED" : "UNFULFILLED",
    checkoutToken: `checkout-${order.id}`,
    sourceName: order.source,
    discountCodes: order.codes,
    customerAcceptsMarketing: false,
    customAttributes: [],
    customer: {
      id: gid("Customer", customer.id),
      firstName: customer.firstName,
      lastName: null,
      defaultEmailAddress: { emailAddress: customer.email },
      defaultPhoneNumber: null,
    },
    billingAddress: { firstName: customer.firstName, lastName: null, countryCodeV2: order.country },
    shippingAddress: null,
    totalPriceSet: moneyBag(order.total, paidIn),
    currentTotalPriceSet: moneyBag(order.current, paidIn),
    totalOutstandingSet: moneyBag(order.outstanding, paidIn),
    fulfillments: order.parcels.map(({ at, shipment }) => ({
      status: "SUCCESS",
      displayStatus: (shipment ?? "fulfilled").toUpperCase(),
      createdAt: at,
      updatedAt: at,
      deliveredAt: shipment === "delivered" ? at : null,
    })),
    lineItems: new Connection(order.items, (item) => ({
      id: gid("LineItem", item.id),
      sku: item.sku,
      title: item.title,
      variantTitle: null,
      vendor: "Teapot & Co",
      quantity: item.quantity,
      currentQuantity: item.current,
      product: { id: gid("Product", item.productId) },
      variant: { id: gid("ProductVariant", item.variantId) },
      originalUnitPriceSet: moneyBag(item.price, paidIn),
    })),
    refunds: order.refunds.map((refund) => ({
      __typename: "Refund",
      id: gid("Refund", refund.id),
      createdAt: order.updatedAt,
      refundLineItems: new Connection(refund.taken, ({ item, quantity }) => ({
        quantity,
        lineItem: { id: gid("LineItem", item.id) },
      })),
      transactions: new Connection(refund.transactions, ({ amount, status }) => ({
        kind: "REFUND",
        status: status.toUpperCase(),
        amountSet: moneyBag(amount, paidIn),
      })),
    })),
  };
}

export function orderWebhook(described) {
  const order = settle(described);
  const { customer, paidIn } = order;
  const moneySet = (amount) => ({
    shop_money: { amount: amount.toFixed(2), currency_code: "GBP" },
    presentment_money: { amount: (amount * paidIn.rate).toFixed(2), currency_code: paidIn.currency },
  });
  const lineOf = (item) => ({
    id: Number(item.id),
    product_id: item.productId,
    variant_id: item.variantId,
    sku: item.sku,
    title: item.title,
    vendor: "Teapot & Co",
    price: item.price.toFixed(2),
    quantity: item.quantity,
  });
  return {
    id: order.id,
    admin_graphql_api_id: gid("Order", order.id),
    name: `#${order.id}`,
    test: !!order.test,
    email: customer.email,
    created_at: order.at,
    processed_at: order.at,
    updated_at: order.updatedAt,
    cancelled_at: order.cancelledAt ?? null,
    currency: "GBP",
    financial_status: order.status,
    fulfillment_status: order.parcels.length ? "fulfilled" : null,
    checkout_token: `checkout-${order.id}`,
    source_name: order.source,
    discount_codes: order.codes.map((code) => ({ code })),
    buyer_accepts_marketing: false,
    customer: { id: customer.id, email: customer.email, first_name: customer.firstName },
    billing_address: { first_name: customer.firstName, country_code: order.country },
    total_price: order.total.toFixed(2),
    total_price_set: moneySet(order.total),
    current_total_price: order.current.toFixed(2),
    current_total_price_set: moneySet(order.current),
    total_outstanding: order.outstanding.toFixed(2),
    fulfillments: order.parcels.map(({ at, shipment = null }) => ({
      status: "success",
      shipment_status: shipment,
      created_at: at,
      updated_at: at,
    })),
    line_items: order.items.map((item) => ({ ...lineOf(item), current_quantity: item.current })),
    refunds: order.refunds.map((refund) => ({
      id: refund.id,
      order_id: order.id,
      created_at: order.updatedAt,
      transactions: refund.transactions.map(({ amount, status }) => ({
        kind: "refund",
        status,
        amount: (amount * paidIn.rate).toFixed(2),
        currency: paidIn.currency,
      })),
      refund_line_items: refund.taken.map(({ item, quantity }) => ({
        line_item_id: Number(item.id),
        line_item: lineOf(item),
        quantity,
        subtotal_set: moneySet(item.price * quantity),
      })),
    })),
  };
}
