import type { ContactChange } from "@/flow/intents";
import { toJsonText } from "../db/bulk";
import type { Scope } from "../db/scope";
import type { Placed } from "../runs/carry-out-intents";

/** Merges in the database, so that changes that others make to other fields meanwhile are kept. */
export async function changeContacts({ tx }: Scope, intents: Placed<"update-contact">[]): Promise<void> {
  const changes = new Map<string, ContactChange>();
  for (const { run, change } of intents) {
    if (!run.contactId) continue;
    const earlier = changes.get(run.contactId);
    const given = Object.fromEntries(Object.entries(change).filter(([, value]) => value !== undefined));
    changes.set(run.contactId, { ...earlier, ...given, attributes: { ...earlier?.attributes, ...change.attributes } });
  }
  if (changes.size === 0) return;
  await tx.$executeRaw`
    UPDATE contacts c SET
      ("firstName", "lastName", phone, timezone) =
        (SELECT "firstName", "lastName", phone, timezone FROM jsonb_populate_record(c, given.value)),
      attributes = (SELECT coalesce(jsonb_object_agg(key, value), '{}')
        FROM jsonb_each(c.attributes || (given.value -> 'attributes')) WHERE value <> 'null')
    FROM jsonb_each(${toJsonText(Object.fromEntries(changes))}::jsonb) given WHERE c.id = given.key::uuid`;
}
