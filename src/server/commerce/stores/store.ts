import type { JsonObject } from "@/flow/json";
import type { Egress } from "@/server/tenancy";
import type { StoreNews } from "./snapshots";
import type { StoreAccess, StoreApi } from "./store-api";

/** What a webhook told. */
export interface ParsedDelivery extends StoreNews {
  /** What it was about, such as "Order #1001 for $20.00.", or why it told nothing. */
  summary: string;
  /** Any product may have changed its categories, so a store with an API is read again. */
  regroupsProducts?: boolean;
}

export interface StoreDelivery {
  connectionId: string;
  settings: JsonObject;
  apiKey?: string;
  /** Set if the store was connected through its API. A store waits only seconds for its webhook's answer. */
  access?: StoreAccess;
  topic: string;
  headers: Headers;
  body: unknown;
  now: Date;
  egress: Egress;
  isKnownOrder(orderId: string): Promise<boolean>;
}

export interface SignedRequest {
  headers: Headers;
  bytes: Buffer;
  secret: string;
  now: Date;
}

/** All that Millrace knows of one kind of store. */
export interface Store {
  /** The webhook topics to subscribe to by hand, with the store's words for them. */
  topics: { topic: string; label: string }[];
  /** The steps of setting them up. */
  guide: Record<"open" | "topics" | "address" | "secret" | "check", string> & {
    /** What an API key adds, for a store that takes one. */
    apiKey?: string;
    /** What to do in the store after its webhooks were refused. */
    afterRefusals: string;
  };
  /** Whether this is the store's unsigned ping to test the webhook URL. */
  isPing?(bytes: Buffer): boolean;
  /** Why the request's signature is invalid, or undefined if it is valid. */
  signatureProblem(request: SignedRequest): string | undefined;
  topicOf(headers: Headers, body: unknown): unknown;
  /** Runs with no transaction open. Throws a `ZodError` for a body of the wrong shape, or `RetryDeliveryError`. */
  read(delivery: StoreDelivery): ParsedDelivery | Promise<ParsedDelivery>;
  /** For a store that can be connected in one step. */
  api?: StoreApi;
}

/** Asks the store to send the delivery again later. */
export class RetryDeliveryError extends Error {}

export const ignored = (summary: string): ParsedDelivery => ({ summary });

export const unusedTopic = (): ParsedDelivery =>
  ignored("Millrace has no use for this topic, so you can stop sending it.");

export const ignoredTestOrder = (label: string): ParsedDelivery =>
  ignored(`${label} is a test, so it is not recorded and starts no flow. The store's settings can allow tests.`);
