import type { JsonObject } from "@/flow/json";
import type { Reach } from "../outside/address-guard";

/** A message of Segment's protocol. Its `messageId` comes from its content, so any repeat of it is dropped. */
export interface StoreEvent {
  type: "track" | "identify";
  event?: string;
  messageId: string;
  timestamp?: string;
  anonymousId?: string;
  context?: { traits: object };
  consent?: { email: "subscribed" | "unsubscribed"; explicit?: boolean };
  properties?: { checkout_id?: string; [name: string]: unknown };
}

export type CustomValue = [name: string, value: unknown];

/** What a delivery means. With no events, `summary` says why. */
export interface Reading {
  summary: string;
  events: StoreEvent[];
}

export interface StoreDelivery {
  connectionId: string;
  settings: JsonObject;
  apiKey?: string;
  topic: string;
  headers: Headers;
  body: unknown;
  now: Date;
  reach: Reach;
  isKnownOrder(orderId: string): Promise<boolean>;
}

export interface SignedRequest {
  headers: Headers;
  bytes: Buffer;
  secret: string;
  now: Date;
}

export interface Store {
  /** The topics to subscribe to, with their names in words. */
  topics: { topic: string; label: string }[];
  /** Whether this is the store's unsigned check that the address answers. */
  isPing?(bytes: Buffer): boolean;
  /** Why the request cannot be trusted, if it cannot. */
  distrust(request: SignedRequest): string | undefined;
  topicOf(headers: Headers, body: unknown): unknown;
  /** What the shop itself has attached to an order or its buyer. Of two with one name, the later counts. */
  customValues(body: unknown): CustomValue[];
  /** Runs with no transaction open. Throws a `ZodError` for a body of the wrong shape, or `TryAgain`. */
  read(delivery: StoreDelivery): Reading | Promise<Reading>;
}

/** Asks the store to send the delivery again later. */
export class TryAgain extends Error {}

export const ignored = (summary: string): Reading => ({ summary, events: [] });

export const unusedTopic = (): Reading => ignored("Millrace has no use for this topic, so you can stop sending it.");
