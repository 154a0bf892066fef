import { v7 as newId } from "uuid";
import { HISTORY_AFTER_DAYS } from "@/flow/facts";
import { quoteValue } from "@/flow/format-text";
import { isTooDeep, MAX_JSON_DEPTH, readKey, storable } from "@/flow/json";
import { UNIT_MS } from "@/flow/time";
import { type Event, insertRows, type TenantScope, toJsonText } from "@/server/platform/db";
import { dropDuplicateEvents } from "./events/dedupe-keys";
import { eventTime } from "./events/event-time";
import { readEvent } from "./events/read-event";
import { storedPayload } from "./events/sealed-events";

const MAX_EVENT_LENGTH = 1_000_000;

export interface IngestReceipt {
  accepted: number;
  /** Events whose `messageId` had been seen before. */
  duplicates: number;
  rejected: { index: number; reason: string }[];
  /** Event ids, in the order given. A duplicate's id refers to no stored event. */
  ids: string[];
}

type NewEvent = Omit<Event, "tenantId" | "seq" | "contactId" | "lineage" | "source" | "payload" | "sealed"> & {
  payload: unknown;
};

/**
 * Stores events, including rejected ones with their reasons. They are processed later, in this order. A `source` marks
 * them as trusted, which lets them identify a contact by email alone and change consent.
 */
export async function ingestEvents(
  scope: TenantScope,
  payloads: unknown[],
  source: string | null = null,
): Promise<IngestReceipt> {
  const [receipt] = await ingestRequests(scope, [payloads], source);
  return receipt as IngestReceipt;
}

/**
 * Like `ingestEvents`, for several requests in one statement. Returns a receipt for each. What happened before
 * `historyBefore` starts no flow, however recent it is.
 */
export async function ingestRequests(
  scope: TenantScope,
  requests: unknown[][],
  source: string | null,
  historyBefore?: Date,
): Promise<IngestReceipt[]> {
  const { tx, app } = scope;
  const rowsOf = requests.map((payloads) =>
    payloads.map((payload) => {
      const row = toRow(scope, payload, source);
      if (historyBefore && row.occurredAt < historyBefore) row.historic = true;
      return { ...row, ...storedPayload(scope, row), source };
    }),
  );
  const all = rowsOf.flat();
  const inserted = await insertRows(tx, "events", all, `ON CONFLICT ("tenantId", "messageId") DO NOTHING`);
  const repeats = new Set(
    inserted - (await dropDuplicateEvents(scope, all)) < all.length ? all.map(({ id }) => id) : [],
  );
  if (repeats.size > 0)
    for (const { id } of await tx.$queryRaw<Event[]>`SELECT id FROM events WHERE id = ANY(${[...repeats]}::uuid[])`)
      repeats.delete(id);

  return rowsOf.map((rows) => {
    const rejected = rows.flatMap(({ status, reason }, index) =>
      status === "rejected" ? [{ index, reason: reason ?? "" }] : [],
    );
    const duplicates = rows.filter(({ id }) => repeats.has(id)).length;
    const accepted = rows.length - duplicates - rejected.length;
    if (accepted > 0) scope.wake({ job: "process-events" });
    app.metrics.events.inc({ result: "accepted" }, accepted);
    app.metrics.events.inc({ result: "duplicate" }, duplicates);
    app.metrics.events.inc({ result: "rejected" }, rejected.length);
    return { accepted, duplicates, rejected, ids: rows.map((row) => row.id) };
  });
}

function toRow({ tenant, now }: TenantScope, given: unknown, source: string | null): NewEvent {
  const label = (key: string): string | null => {
    const value = readKey(given, key);
    return typeof value === "string" ? value.slice(0, 200) : null;
  };
  // A rejected event is stored without its messageId, so that a corrected resend is not treated as a duplicate.
  const reject = (reason: string, payload: unknown): NewEvent => ({
    id: newId(),
    messageId: null,
    type: label("type") ?? "unknown",
    name: label("event"),
    payload,
    status: "rejected",
    reason,
    historic: false,
    occurredAt: now,
    receivedAt: now,
  });

  if (isTooDeep(given)) return reject(`The event nests more than ${MAX_JSON_DEPTH} levels deep.`, {});
  const json = toJsonText(given);
  if (json.length > MAX_EVENT_LENGTH) return reject("The event is larger than 1 MB.", {});
  // The column does not accept null. A number that overflows to Infinity also serializes as null.
  const payload = json === "null" ? {} : json.includes("\uFFFD") ? storable(given) : given;
  const event = readEvent(json === "null" ? null : payload, tenant, source);
  if ("refused" in event) return reject(event.refused, payload);
  const occurredAt = eventTime(payload, now);
  if (!occurredAt)
    return reject(
      `timestamp must be an ISO 8601 time, not ${quoteValue(readKey(payload, "timestamp") ?? readKey(payload, "originalTimestamp"))}.`,
      payload,
    );

  const { messageId, type, name } = event;
  const historic = now.getTime() - occurredAt.getTime() > HISTORY_AFTER_DAYS * UNIT_MS.days;
  return {
    id: newId(),
    messageId,
    type,
    name,
    payload,
    status: "pending",
    reason: null,
    historic,
    occurredAt,
    receivedAt: now,
  };
}
