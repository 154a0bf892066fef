// What a store says of a thing at one moment, in words that are the same for every store. Snapshots come late, twice
// and out of order. Times are ISO 8601 with a zone, and money is in major units.

export type CustomValue = [name: string, value: unknown];

export interface Buyer {
  /** The store's customer id, with a prefix that makes it unique across stores. */
  customerId?: string;
  email?: string;
  firstName?: string;
  lastName?: string;
  phone?: string;
  /** Two letters. A phone number with no country code is read by it. */
  country?: string;
  /** The marketing box. False is not an opt-out, and true does not undo one. */
  acceptsMarketing?: boolean | null;
}

/** A line, with the names that it has in an event's `products`. */
export interface Line {
  product_id?: string;
  /** The `variantId` of its `ProductSnapshot`. */
  variant_id?: string;
  sku?: string;
  name?: string;
  variant?: string;
  brand?: string;
  price?: number;
  /** The unit price before discounts, if `price` is after them. */
  list_price?: number;
  quantity: number;
}

interface Snapshot {
  /** The store's own time of the last change. Without it, snapshots count in the order in which they arrive. */
  changedAt?: string;
  /** The shop's custom fields. If two have the same name, the later one wins. */
  customValues?: CustomValue[];
}

export interface RefundSnapshot {
  /** Tells it from the order's other refunds. */
  key: string;
  /** The money that was returned, in the order's currency. Null for all of the order. */
  amount: number | null;
  /** The amount and lines include those of every earlier refund. */
  cumulative?: boolean;
  /** The same in the currency that the buyer paid in, if that may be another. It then counts at the order's rate. */
  paid?: { amount: number; currency: string };
  /** Undefined if the store has not said. They are never guessed. */
  lines?: Line[];
  at?: string;
}

/** When an order reached a stage: null if the store does not say when, and undefined if it has not reached it. */
type StageTime = string | null | undefined;

export interface OrderSnapshot extends Snapshot {
  id: string;
  number?: string;
  /** The checkout that placing it closes. */
  checkoutId?: string;
  /** It was fetched just now, or the store says so, and so it wins over any other of the same time. */
  isCurrent?: boolean;
  /** The store's own word. */
  status: string;
  /** Not `placed` while it is still a checkout. One that was placed and goes back to that counts as cancelled. */
  stages: Partial<Record<"placed" | "paid" | "fulfilled" | "delivered" | "cancelled", StageTime>>;
  /** The store cannot undo the cancellation, so a snapshot without it is an older one. */
  isCancelledForGood?: boolean;
  buyer: Buyer;
  /** After edits, and before refunds. */
  total: number;
  currency: string;
  paid?: { total: number; currency: string };
  /** After edits, and before refunds. Undefined if they could not be had. */
  products?: Line[];
  /** All that the order has. Undefined if the store has not said. */
  refunds?: RefundSnapshot[];
  source?: string;
  discountCodes?: string[];
}

export interface CheckoutSnapshot extends Snapshot {
  id: string;
  /** It has become an order, which comes apart. */
  isCompleted?: boolean;
  /** When the shopper last did something, if that is before `changedAt`. */
  activeAt?: string;
  buyer: Buyer;
  total: number;
  currency: string;
  products: Line[];
  /** Leads back to the basket for as long as a reminder may be read. */
  url?: string;
}

/** `never-subscribed` is no opt-out: the store only says that they have not agreed. */
export interface StoreConsent {
  state: "subscribed" | "unsubscribed" | "never-subscribed";
  /** When they chose it. A yes with no time cannot undo an opt-out. */
  at?: string;
}

export interface CustomerSnapshot extends Snapshot {
  buyer: Buyer & { customerId: string };
  createdAt?: string;
  email?: StoreConsent;
  sms?: StoreConsent;
}

interface ItemFields {
  productId: string;
  sku?: string;
  /** For a variant, only what tells it from the others, such as "Red, Large". */
  name: string;
  /** With the categories above them, if the store nests them. A variant gets its parent's, and needs none. */
  categories?: string[];
  price?: number;
  url?: string;
  imageUrl?: string;
  inStock: boolean;
  /** Undefined if the shop does not count them. */
  stock?: number;
  /** False for a draft, or one that is private or archived. */
  isPublished?: boolean;
  changedAt?: string;
}

/** A product that is sold as it is, one that is sold through its variants, or one of those. */
export type ProductSnapshot = ItemFields &
  (
    | { kind: "simple" | "variant"; variantId: string }
    | { kind: "parent"; variantId?: undefined; /** All that it has, if that is known. */ variantIds?: string[] }
  );

/** What one webhook or one page of a store's API tells. */
export interface StoreNews {
  orders?: OrderSnapshot[];
  /** Refunds that came without their order. */
  refunds?: (RefundSnapshot & { orderId: string })[];
  /** Orders that were deleted or put in the bin. They count as cancelled. */
  removedOrderIds?: string[];
  checkouts?: CheckoutSnapshot[];
  customers?: CustomerSnapshot[];
  products?: ProductSnapshot[];
  removedProducts?: { productIds?: string[]; variantIds?: string[] };
}
