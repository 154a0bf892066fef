import type { JsonObject } from "@/flow/json";
import type { Egress } from "@/server/tenancy";
import type { Offer } from "../coupons/offer";
import type { StoreNews } from "./snapshots";

/** By the keys of the store's `credentialFields`. `webhookSecret` is Millrace's own, for a store that lets it choose. */
export type StoreCredentials = Record<string, string>;

/** What every call to a store's API needs. No transaction is open during one. */
export interface StoreAccess {
  connectionId: string;
  /** As `toAddress` gave it. */
  address: string;
  credentials: StoreCredentials;
  settings: JsonObject;
  egress: Egress;
  now(): Date;
}

/** The store cannot be used as asked. The message says why and what to do, and quotes no secret. */
export class StoreProblem extends Error {
  constructor(
    message: string,
    /** It may pass by itself, like an outage. */
    readonly isTransient = false,
  ) {
    super(message);
  }
}

/** The store's rate limit is reached. The same call is made again after this long. */
export class StoreBusy extends Error {
  constructor(readonly waitMs: number) {
    super("The store asked Millrace to slow down.");
  }
}

export interface ShopFacts {
  name: string;
  currency: string;
  /** What will not work with these permissions, each with what to do. */
  warnings: string[];
  /** Whether the permissions let `makeCodes` and `writeOptOut` work. */
  canMakeCodes: boolean;
  canWriteOptOuts: boolean;
}

export const STORE_RESOURCES = ["products", "customers", "orders"] as const;
export type StoreResource = (typeof STORE_RESOURCES)[number];

/** Keeps records of an export until their parents are read, so that memory stays flat. Not for personal data. */
export interface PartShelf {
  /** Putting a part again changes nothing. */
  put(parts: { parentId: string; partId: string; position: number; value: unknown }[]): Promise<void>;
  /** Each parent's parts, by position. They stay until the whole resource has been read. */
  get(parentIds: string[]): Promise<Map<string, unknown[]>>;
}

export interface ReadRequest {
  resource: StoreResource;
  /** Only what changed from this time on is needed. Null for all that the store has. */
  since: Date | null;
  /** What the last page gave. After a crash, the same one is given again. */
  cursor: JsonObject | null;
  shelf: PartShelf;
}

/** At most about 500 orders or customers, or 2,000 products, read within 25 seconds. */
export interface StorePage extends StoreNews {
  /** Null after the last page. */
  cursor: JsonObject | null;
  /** How long to leave the store alone before the next page. */
  waitMs?: number;
  /** How many records the whole reading will give, if the store says. For products, variants are not counted. */
  total?: number;
  /** A sentence for each record that could not be read, which names it by its id alone. */
  unreadable?: string[];
}

/** Each function may throw `StoreProblem` or `StoreBusy`, and may be called again after a crash. */
export interface StoreApi {
  /** What a manager enters. */
  form: {
    address: { label: string; example: string };
    /** How to get the credentials. */
    steps: string[];
    credentialFields: { key: string; label: string; isSecret: boolean }[];
  };
  /** The shop's address from what a person typed or pasted. Throws a `StoreProblem` if it cannot be one. */
  toAddress(text: string): string;
  /** For a store that has a page on which its owner approves Millrace, and which then posts the credentials. */
  approval?: {
    url(address: string, links: { token: string; callbackUrl: string; returnUrl: string }): string;
    /** Throws a `ZodError` for a body of the wrong shape. */
    read(body: unknown): { token: string; credentials: StoreCredentials };
  };
  /** Throws unless the credentials can read what Millrace cannot do without. */
  check(access: StoreAccess): Promise<ShopFacts>;
  /** What the webhooks that `keepWebhooks` makes are signed with. */
  webhookSecret(credentials: StoreCredentials): string | undefined;
  /**
   * Makes the webhooks that are missing, and revives those that the store has switched off. With `wereRefused`, some
   * delivery has had a wrong signature. Returns how many it made or mended.
   */
  keepWebhooks(access: StoreAccess, hooks: { url: string; wereRefused: boolean }): Promise<number>;
  removeWebhooks(access: StoreAccess, url: string): Promise<void>;
  read(access: StoreAccess, request: ReadRequest): Promise<StorePage>;
  /** What the store cannot list every change to. Like the catalogue, it is read whole once a day. */
  readDaily?: StoreResource[];
  /**
   * Makes up to 100 single-use codes, and returns those that now work. `discountId` is what an earlier call gave for
   * the same offer and expiry.
   */
  makeCodes(
    access: StoreAccess,
    request: { title: string; offer: Offer; codes: string[]; expiresAt: Date | null; discountId?: string },
  ): Promise<{ codes: string[]; discountId?: string }>;
  /** `customerId` is as in a `Buyer`. It does not throw for a customer who is gone, or has no address. */
  writeOptOut?(access: StoreAccess, optOut: { customerId: string; at: Date }): Promise<void>;
}
