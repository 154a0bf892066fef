import type { JsonObject } from "./json";

export const PURCHASE_EVENT = "Order Completed";

export const REFUND_EVENT = "Order Refunded";
export const CANCEL_EVENT = "Order Cancelled";
/** What else can happen to an order. Each starts a run that has the order. */
export const ORDER_CHANGE_EVENTS = {
  placed: "Order Placed",
  edited: "Order Updated",
  fulfilled: "Order Fulfilled",
  delivered: "Order Delivered",
  reinstated: "Order Reinstated",
  status: "Order Status Changed",
} as const;
export const CHECKOUT_EVENTS = { started: "Checkout Started", updated: "Checkout Updated" } as const;
export const PRODUCT_EVENTS = { back: "Back In Stock", cheaper: "Price Dropped" } as const;
export const SEGMENT_EVENTS = { entered: "Segment Entered", left: "Segment Left" } as const;

/** An event that is older than this when it arrives is history, and starts no flow. */
export const HISTORY_AFTER_DAYS = 3;

export interface TenantFacts {
  id: string;
  name: string;
  timezone: string;
  currency: string;
  brand?: { logoUrl?: string; color: string; background: string; footer?: string; address?: string };
}

/** A contact as settings, templates and the REST API see one. */
export interface ContactFacts {
  id: string;
  externalId: string | null;
  email: string | null;
  firstName: string | null;
  lastName: string | null;
  phone: string | null;
  timezone: string | null;
  attributes: JsonObject;
  tags: string[];
  emailConsent: "subscribed" | "unsubscribed" | "unknown";
  createdAt: string;
}

/** A product of the catalogue. Its price is in major units. */
export interface ProductFacts {
  sku: string;
  parentSku: string | null;
  name: string | null;
  categories: string[];
  price: number;
  currency: string;
  url: string | null;
  imageUrl: string | null;
  inStock: boolean;
  stock: number | null;
}

/** What the catalogue adds to an item that it knows. It is looked up at each reading, and so is never out of date. */
export interface CatalogueFacts extends Pick<ProductFacts, "parentSku" | "categories" | "url" | "imageUrl"> {
  catalogueSku: string;
}

export interface OrderItem extends Partial<CatalogueFacts> {
  sku: string | null;
  productId: string | null;
  name: string | null;
  category: string | null;
  quantity: number;
  /** The unit price, in major units. */
  price: number;
  /** The unit price before discounts, if there were any. */
  listPrice?: number;
  /** The store's id of the very thing that was bought. */
  variantId?: string;
}

export type Fulfilment = "unfulfilled" | "fulfilled" | "delivered";

/** What is known of an order besides its money and its lines. */
export interface OrderDetails {
  /** What the buyer knows it by, such as #1001. */
  number?: string;
  /** In the store's own word. */
  status?: string;
  fulfilment?: Fulfilment;
  /** Where it was placed, such as web, pos or subscription. */
  source?: string;
  discountCodes?: string[];
  /** Two letters. */
  country?: string;
  /** What the buyer paid, in their own currency. */
  paidCurrency?: string;
  paidTotal?: number;
}

/** The order that started a run, in major units. */
export interface Order extends OrderDetails {
  id: string;
  total: number;
  currency: string;
  items: OrderItem[];
}

export type ProductKeys = Pick<
  OrderItem,
  "sku" | "productId" | "variantId" | "category" | "catalogueSku" | "parentSku" | "categories"
>;

export interface PastEvent {
  name: string;
  at: number;
  properties: JsonObject;
}

/** A sent message, and when the contact got, first opened and first clicked it. */
export interface PastMessage {
  flowId: string;
  received: number;
  opened: number | null;
  clicked: number | null;
}

/** An order that was not cancelled, as rules read it. The total is net of refunds. */
export interface PastOrder {
  id: string;
  totalMinor: number;
  currency: string;
  orderedAt: number;
  items: ProductKeys[];
  details?: OrderDetails | null;
}

export interface ProductFilter {
  skus?: string[];
  categories?: string[];
}

/** What started a run. */
export interface RunTrigger {
  event?: { name: string; properties: JsonObject };
  order?: Order;
  /** The product that the event is about, as the catalogue now has it. */
  product?: ProductFacts;
  /** The payload of a trigger that is not an event, such as a webhook or a schedule. */
  data?: JsonObject;
  /** The reason shown on the run's first step, for a trigger that is not an event. */
  reason?: string;
  /** The flows whose emitted events led to this run, oldest first. */
  lineage?: string[];
}

export interface MessageContent {
  subject: string;
  body: string;
  bodyType: "text" | "html";
}

/** Looks up display names for the ids in a node's settings. Undefined means that the id does not exist. */
export interface Names {
  segment(id: string): string | undefined;
  template(id: string): string | undefined;
  product(sku: string): string | undefined;
  connection(id: string): string | undefined;
  topic(id: string): string | undefined;
  /** Given only where settings are shown in full. */
  approver?(id: string): string | undefined;
}
