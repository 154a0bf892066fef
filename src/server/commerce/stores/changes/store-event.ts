import type { JsonObject } from "@/flow/json";
import { toPhoneNumber } from "@/server/audience";
import type { Buyer, CustomValue } from "../snapshots";

/** An event in Segment's format. Its `messageId` is derived from its cause, so repeats are deduplicated. */
export interface StoreEvent {
  type: "track" | "identify";
  event?: string;
  messageId: string;
  timestamp?: string;
  anonymousId?: string;
  context?: { traits: JsonObject };
  consent?: { email?: string; explicit?: boolean; at?: string; sms?: string; smsAt?: string };
  /** `untickedBox` takes back a tick of the marketing box that was given earlier in the same checkout. */
  store?: { id?: string; untickedBox?: boolean; changesBuyer?: boolean };
  properties?: JsonObject;
}

/** What a snapshot comes to. */
export interface Change<State> {
  /** Undefined if it stays as it was. */
  state?: State;
  events: StoreEvent[];
  /** A sentence for the log. With no events, it says why the snapshot is of no use; a mere repeat has none. */
  note?: string;
}

/** What working out a change needs besides the snapshot. */
export interface ChangeContext {
  now: Date;
  /** A short keyed hash, so that a state can tell whether something changed without holding it. */
  digest(value: unknown): string;
  /** Those of the values that are named after a custom field, by the field's key. */
  attributesIn(values: CustomValue[] | undefined): JsonObject;
}

export function identityOf(
  { customerId, email, firstName, lastName, phone, country, acceptsMarketing }: Buyer,
  attributes: JsonObject,
): Pick<StoreEvent, "anonymousId" | "context" | "consent" | "store"> {
  const number = phone && country ? toPhoneNumber(phone, country.toUpperCase()) : phone;
  return {
    anonymousId: customerId,
    context: { traits: { ...attributes, email, firstName, lastName, phone: number } },
    consent: acceptsMarketing ? { email: "subscribed" } : undefined,
    store: acceptsMarketing === false ? { untickedBox: true } : undefined,
  };
}

export function track(event: string, messageId: string, rest: Partial<StoreEvent>): StoreEvent {
  return { type: "track", event, messageId, ...rest };
}
