import { CANCEL_EVENT, CHECKOUT_EVENTS, ORDER_CHANGE_EVENTS, PURCHASE_EVENT, REFUND_EVENT } from "@/flow/facts";
import { listCategories } from "@/server/commerce";
import type { TenantScope } from "@/server/platform/db";

/** Only this many of the newest rows are scanned, so the queries stay fast for a large tenant. */
const RECENT_ROWS = 5_000;
const MAX_OPTIONS = 500;
/** Offered before the first of them has come. */
const STORE_EVENTS = [
  PURCHASE_EVENT,
  REFUND_EVENT,
  CANCEL_EVENT,
  ...Object.values({ ...ORDER_CHANGE_EVENTS, ...CHECKOUT_EVENTS }),
];

interface PickerOptions {
  events: string[];
  categories: string[];
  attributes: { key: string; type: string; sample: unknown }[];
}

/** The event names, product categories and attributes that the builder's pickers offer, from the tenant's data. */
export async function loadPickerOptions(scope: TenantScope): Promise<PickerOptions> {
  const { tx } = scope;
  const events = await tx.$queryRaw<{ name: string }[]>`
    SELECT name FROM (SELECT name FROM events WHERE status = 'processed' ORDER BY id DESC LIMIT ${RECENT_ROWS}) recent
    WHERE name IS NOT NULL UNION SELECT unnest(${STORE_EVENTS}::text[]) ORDER BY name LIMIT ${MAX_OPTIONS}`;
  const categories = await listCategories(scope);
  const attributes = await tx.$queryRaw<PickerOptions["attributes"]>`
    SELECT DISTINCT ON (key) key, jsonb_typeof(value) AS type, value AS sample
    FROM (SELECT attributes FROM contacts ORDER BY id DESC LIMIT ${RECENT_ROWS}) recent, jsonb_each(attributes)
    ORDER BY key LIMIT ${MAX_OPTIONS}`;
  return { events: events.map(({ name }) => name), categories, attributes };
}
