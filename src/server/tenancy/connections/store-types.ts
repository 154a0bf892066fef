import { z } from "zod";
import { baseUrl, type ConnectionType, token } from "./connection-settings";

const acceptTestOrders = z.boolean().default(false).meta({
  title: "Treat test orders as real",
  description: "For trying flows out. They then count as spend, and their messages are really sent.",
});

export const shopifySettings = z.strictObject({ acceptTestOrders });

export const stripeSettings = z.strictObject({
  acceptTestOrders,
  baseUrl: baseUrl
    .default("https://api.stripe.com")
    .meta({ title: "Stripe's address", description: "Where the API key is sent. Change it only to use a proxy." }),
});

export const wooCommerceSettings = z.strictObject({
  orderPrefix: z.string().trim().max(20).default("").meta({
    title: "Order prefix",
    description: "Keeps this shop's order numbers apart from another's. Set it before the first order.",
  }),
});

const store = {
  harmlessSettings: ["acceptTestOrders", "orderPrefix"],
  secretLabel: "Signing secret",
  secret: z.string().trim().min(4, "must have at least 4 characters"),
};

export const STORE_CONNECTION_TYPES = {
  shopify: {
    ...store,
    label: "Shopify",
    description: "Products, customers and their consent, orders, checkouts and coupon codes.",
    settings: shopifySettings,
  },
  stripe: {
    ...store,
    label: "Stripe",
    description: "Checkout payments, renewals, expired checkouts and refunds.",
    settings: stripeSettings,
    apiKey: token,
  },
  woocommerce: {
    ...store,
    label: "WooCommerce",
    description: "Products, customers, orders, unpaid checkouts and coupon codes.",
    settings: wooCommerceSettings,
  },
} satisfies Record<string, ConnectionType>;

export type StoreType = keyof typeof STORE_CONNECTION_TYPES;
export const STORE_TYPES = Object.keys(STORE_CONNECTION_TYPES) as StoreType[];
export const isStoreType = (type: string): type is StoreType => Object.hasOwn(STORE_CONNECTION_TYPES, type);
