import { NIL } from "uuid";
import { matchingDateStrings, occasionTrigger } from "@/flow/date-trigger";
import { readKey } from "@/flow/json";
import type { TriggerSpec } from "@/flow/node-type";
import { atLocalTime, inZone } from "@/flow/time";
import { BlindIndex } from "@/server/audience";
import { encryptedFieldsOf } from "@/server/platform";
import type { TenantScope } from "@/server/platform/db";
import { enterContacts, type TriggerFiring } from "./enter-contacts";

/** Compares the attribute's date as written, with no time zone conversion, against the contact's local date. */
export async function fireDateTrigger(
  scope: TenantScope,
  firing: TriggerFiring,
  spec: Extract<TriggerSpec, { on: "date" }>,
): Promise<string | null> {
  const { now, tenant } = scope;
  const { attribute, yearly, daysBefore, at } = spec;
  const [from, length] = yearly ? [5, 5] : [0, 10];
  const datesInAnyZone = [-1, 0, 1].flatMap((days) =>
    matchingDateStrings(
      inZone(now, "UTC")
        .toPlainDate()
        .add({ days: days + daysBefore }),
      yearly,
    ),
  );
  const field = encryptedFieldsOf(tenant).get(attribute);
  const index = field && new BlindIndex(scope.vault(), attribute, field);
  const tokens = index && datesInAnyZone.map((day) => (yearly ? index.anniversary(day) : index.equalTo(day)));
  // The index has each date's month and day or, once it is encrypted, its tokens.
  const keys = [...datesInAnyZone.map((date) => date.slice(-5)), ...(tokens ?? [])];
  const rows = await scope.tx.$queryRaw<{ id: string }[]>`
    WITH dated AS MATERIALIZED (
      SELECT id FROM dated_contacts WHERE keys && ARRAY(SELECT date_key(${tenant.id}::uuid, ${attribute}, unnest(${keys}::text[]))))
    SELECT id FROM dated WHERE id > ${firing.cursor ?? NIL}::uuid ORDER BY id LIMIT ${firing.limit}`;
  const ids = rows.map(({ id }) => id);
  return enterContacts(scope, firing, { ids, next: ids[firing.limit - 1] ?? null }, (contact) => {
    const zone = contact.timezone ?? tenant.timezone;
    const today = inZone(now, zone).toPlainDate();
    const occasion = today.add({ days: daysBefore });
    const stored = String(readKey(contact.attributes, attribute)).slice(from, from + length);
    if (!matchingDateStrings(occasion, yearly).includes(stored) || now < atLocalTime(today, at, zone)) return undefined;
    const date = occasion.toString();
    return { key: date, trigger: occasionTrigger(attribute, date) };
  });
}
