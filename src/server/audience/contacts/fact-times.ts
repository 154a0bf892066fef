import { PROFILE_FIELDS } from "@/flow/backtest/profile";
import type { Contact, TenantScope } from "@/server/platform/db";

/**
 * The column `contacts.factTimes`: when each detail was last known to be true, in epoch milliseconds. The keys are
 * those of `ProfileValues`, such as `email` and `attributes.plan`. A detail that was removed keeps its time.
 */
export type FactTimes = Record<string, number>;

export const factTimesOf = (contact: Pick<Contact, "factTimes">): FactTimes => (contact.factTimes ?? {}) as FactTimes;

/** Works out the times of contacts that an earlier release stored, from their events and recorded changes. */
export async function fillFactTimes({ tx }: TenantScope, contacts: Contact[]): Promise<void> {
  const untimed = new Map(contacts.filter(({ factTimes }) => !factTimes).map((contact) => [contact.id, contact]));
  if (untimed.size === 0) return;
  const ids = [...untimed.keys()];
  const rows = await tx.$queryRaw<{ id: string; key: string; at: Date }[]>`
    SELECT id, key, max(at) AS at FROM (
      SELECT "contactId", CASE WHEN key IN ('email', 'firstName', 'lastName', 'phone', 'timezone') THEN key ELSE 'attributes.' || key END, "occurredAt"
      FROM events, LATERAL (VALUES (payload -> 'traits'), (payload #> '{context,traits}'),
          (CASE WHEN name = 'Order Completed' AND payload -> 'properties' ->> 'email' <> '' THEN '{"email": true}'::jsonb END)) t (traits),
        jsonb_object_keys(CASE WHEN jsonb_typeof(traits) = 'object' THEN traits END) key
      WHERE "contactId" = ANY(${ids}::uuid[])
      UNION ALL SELECT "contactId", jsonb_object_keys(change -> 'set'), at FROM profile_changes WHERE "contactId" = ANY(${ids}::uuid[])
    ) stated (id, key, at) WHERE key NOT LIKE 'tags.%' GROUP BY id, key`;
  for (const contact of untimed.values()) {
    // What has left no trace was known when the contact was made.
    const known = PROFILE_FIELDS.filter((key) => contact[key]);
    contact.factTimes = Object.fromEntries(known.map((key) => [key, contact.createdAt.getTime()]));
  }
  for (const { id, key, at } of rows) factTimesOf(untimed.get(id) as Contact)[key] = at.getTime();
}
