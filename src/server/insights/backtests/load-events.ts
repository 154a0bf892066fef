import { valuesSetBy } from "@/flow/backtest/profile";
import type { BacktestPeriod, HistoryEntry } from "@/flow/backtest/setup";
import { type Order, PURCHASE_EVENT } from "@/flow/facts";
import { isObject, type JsonObject } from "@/flow/json";
import { type FieldTypes, typedAttributes } from "@/server/audience";
import { INTERNAL_EVENT_SOURCES, readEvent } from "@/server/engine";
import { openRow } from "@/server/platform";
import type { Event, TenantScope } from "@/server/platform/db";
import type { HistoryNeeds } from "./history-needs";

type Row = Pick<Event, "id" | "name" | "payload" | "source" | "lineage" | "occurredAt" | "receivedAt" | "sealed"> & {
  contactId: string;
};

export interface LoadedEvent extends HistoryEntry {
  contactId: string;
  receivedAt: number;
  /** The order that this event recorded. */
  orderId?: string;
  /** Reads that order as it then was. Undefined for one from before the period, whose event is not loaded whole. */
  orderThen?(): Order | undefined;
  /** An email address that applies only if the contact has none yet. */
  fallbackEmail?: string;
}

function toLoadedEvent(scope: TenantScope, types: FieldTypes, row: Row): LoadedEvent {
  const { contactId, name, source, lineage } = row;
  const payload = openRow(scope, "events", row).payload as JsonObject;
  const properties = isObject(payload.properties) ? payload.properties : {};
  const event = name ? { name, properties, source, lineage: lineage.length ? lineage : undefined } : undefined;
  const loaded = { contactId, at: row.occurredAt.getTime(), receivedAt: row.receivedAt.getTime(), event };
  if (INTERNAL_EVENT_SOURCES.includes(source ?? "")) return loaded;

  // Skip parsing the products: order lines are loaded from their own table.
  const withoutProducts =
    name === PURCHASE_EVENT ? { ...payload, properties: { ...properties, products: [] } } : payload;
  const incoming = readEvent(withoutProducts, scope.tenant, source);
  if ("refused" in incoming) return loaded;
  const { profile, identity, order, refund, change, storeId } = incoming;
  const orderThen = (): Order | undefined => {
    const whole = readEvent(payload, scope.tenant, source);
    return "refused" in whole || !(properties.products ?? properties.total) ? undefined : whole.order;
  };
  // A store repeats the buyer's details, as they were at the order, with all that later happens to it.
  const isRepeated = storeId && (refund ?? (change && change.kind !== "placed" && !change.changesBuyer));
  return {
    ...loaded,
    change,
    orderThen: order && orderThen,
    set: isRepeated ? undefined : valuesSetBy({ ...profile, attributes: typedAttributes(profile.attributes, types) }),
    fallbackEmail: identity.email,
    orderId: order?.id,
    refund: refund && { ...refund, key: refund.key ?? row.id },
  };
}

/**
 * Loads the contacts' events that the flow can read or that set traits, oldest first. Includes events after the period,
 * which show which of today's values were set later. Returns null if there are more than `limit`.
 */
export async function loadEvents(
  scope: TenantScope,
  ids: string[],
  { from, to }: BacktestPeriod,
  needs: HistoryNeeds,
  types: FieldTypes,
  limit: number | null,
): Promise<LoadedEvent[] | null> {
  const rows = await scope.tx.$queryRaw<Row[]>`
    SELECT id, "contactId", name, source, lineage::text[], "occurredAt", "receivedAt", sealed, CASE
      WHEN name = ANY(${needs.eventsWithProperties}::text[]) OR (needed AND "occurredAt" >= ${new Date(from)} AND "occurredAt" < ${new Date(to)}) THEN payload
      ELSE payload || jsonb_build_object('properties', jsonb_build_object('email', payload #> '{properties,email}',
        'order_id', payload #> '{properties,order_id}', 'orderId', payload #> '{properties,orderId}')) END AS payload
    FROM events, LATERAL (SELECT ${!needs.events} OR name = ANY(${needs.events ?? []}::text[]) AS needed) n
    WHERE "contactId" = ANY(${ids}::uuid[]) AND status = 'processed' AND (needed
      OR coalesce(payload -> 'traits', payload #> '{context,traits}', payload #> '{properties,email}') IS NOT NULL)
    ORDER BY "occurredAt", seq LIMIT ${limit && limit + 1}`;
  return limit && rows.length > limit ? null : rows.map((row) => toLoadedEvent(scope, types, row));
}
