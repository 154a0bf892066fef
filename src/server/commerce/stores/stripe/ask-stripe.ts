import type { z } from "zod";
import { NodeError } from "@/flow/node-error";
import { UNIT_MS } from "@/flow/time";
import { sendRequest, stripeSettings, withEgressTimeout } from "@/server/tenancy";
import { RetryDeliveryError, type StoreDelivery } from "../store";

const TIMEOUT_MS = 8_000;
/** How long to keep asking Stripe to redeliver while it cannot answer. After that, go on without the answer. */
const RETRY_MS = UNIT_MS.hours;
/** The first version with invoice payments. Answers then have one shape, whatever the account's own version. */
const API_VERSION = "2025-03-31.basil";

/** `problem` never quotes Stripe's response, which can contain the API key. */
export type Answer<Value> = { value: Value; problem?: undefined } | { value?: undefined; problem: string };
export type GetFromStripe = <Schema extends z.ZodType>(path: string, schema: Schema) => Promise<z.infer<Schema>>;

class Unanswered extends Error {
  constructor(
    message: string,
    readonly isTransient = false,
  ) {
    super(message);
  }
}

function asUnanswered(error: unknown): Unanswered {
  if (error instanceof Unanswered) return error;
  if (!(error instanceof NodeError)) throw error;
  return error.code === "PERMISSION_DENIED"
    ? new Unanswered("the address set for Stripe is a private one")
    : new Unanswered("Stripe could not be reached", true);
}

/** During an outage it puts the delivery off, with `waiting` in the log, until the event of the time `at` is too old. */
export async function askStripe<Value>(
  delivery: StoreDelivery,
  { at, waiting }: { at: Date; waiting: string },
  ask: (get: GetFromStripe) => Promise<Value>,
): Promise<Answer<Value>> {
  const { connectionId: id, apiKey: secret } = delivery;
  if (!secret) return { problem: "this connection has no API key to ask Stripe with" };
  const { baseUrl } = stripeSettings.parse(delivery.settings);
  const credentials = { id, type: "http", name: "Stripe", settings: { baseUrl }, secret };
  const headers = { "stripe-version": API_VERSION };
  try {
    const value = await withEgressTimeout(delivery.egress, TIMEOUT_MS, (egress) =>
      ask(async (url, schema) => {
        const { status, body } = await sendRequest(egress, { url, headers }, credentials);
        if (status === 401 || status === 403) throw new Unanswered(`Stripe refused the API key (${status})`);
        if (status !== 200) throw new Unanswered(`Stripe answered ${status}`, status === 429 || status >= 500);
        const answer = schema.safeParse(body);
        if (!answer.success) throw new Unanswered("Stripe's answer could not be read");
        return answer.data;
      }),
    );
    return { value };
  } catch (error) {
    const { message, isTransient } = asUnanswered(error);
    if (isTransient && delivery.now.getTime() - at.getTime() < RETRY_MS)
      throw new RetryDeliveryError(`${waiting}: ${message}. Stripe will send it again.`);
    return { problem: message };
  }
}
