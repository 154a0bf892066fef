import { NIL } from "uuid";
import { matchingDateStrings, occasionTrigger } from "@/flow/date-trigger";
import { readDay } from "@/flow/dates";
import { readKey } from "@/flow/json";
import type { TriggerSpec } from "@/flow/node-type";
import { atLocalTime, inZone } from "@/flow/time";
import { BlindIndex } from "@/server/audience";
import { encryptedFieldsOf } from "@/server/platform";
import { Prisma, type TenantScope } from "@/server/platform/db";
import { enterContacts, type TriggerFiring } from "./enter-contacts";

/** Compares the attribute's date, which for an instant is its day in the tenant's zone, with the contact's local date. */
export async function fireDateTrigger(
  scope: TenantScope,
  firing: TriggerFiring,
  spec: Extract<TriggerSpec, { on: "date" }>,
): Promise<string | null> {
  const { now, tenant } = scope;
  const { attribute, yearly, daysBefore, at } = spec;
  const datesAround = (...offsets: number[]): string[] =>
    offsets.flatMap((days) =>
      matchingDateStrings(
        inZone(now, "UTC")
          .toPlainDate()
          .add({ days: days + daysBefore }),
        yearly,
      ),
    );
  const datesInAnyZone = datesAround(-1, 0, 1);
  const field = encryptedFieldsOf(tenant).get(attribute);
  const index = field && new BlindIndex(scope.vault(), attribute, field);
  const tokens = index && datesInAnyZone.map((day) => (yearly ? index.anniversary(day) : index.equalTo(day)));
  // The index has each date's month and day or, once it is encrypted, its tokens.
  const keys = [...datesInAnyZone.map((date) => date.slice(-5)), ...(tokens ?? [])];
  // An instant is indexed by the day that it is written with, which can be two days from its day in the tenant's zone.
  const keysOfInstants = datesAround(-3, -2, 2, 3).map((date) => date.slice(-5));
  const having = (wanted: string[]): Prisma.Sql => Prisma.sql`
    SELECT id FROM dated_contacts WHERE keys && ARRAY(SELECT date_key(${tenant.id}::uuid, ${attribute}, unnest(${wanted}::text[])))`;
  const rows = await scope.tx.$queryRaw<{ id: string }[]>`
    WITH nearby AS MATERIALIZED (${having(keysOfInstants)}), dated AS MATERIALIZED (${having(keys)}
      UNION SELECT id FROM nearby n WHERE (SELECT length(attributes ->> ${attribute}::text) > 10 FROM contacts WHERE id = n.id))
    SELECT id FROM dated WHERE id > ${firing.cursor ?? NIL}::uuid ORDER BY id LIMIT ${firing.limit}`;
  const ids = rows.map(({ id }) => id);
  return enterContacts(scope, firing, { ids, next: ids[firing.limit - 1] ?? null }, (contact) => {
    const zone = contact.timezone ?? tenant.timezone;
    const today = inZone(now, zone).toPlainDate();
    const occasion = today.add({ days: daysBefore });
    const stored =
      readDay(String(readKey(contact.attributes, attribute)), tenant.timezone)?.slice(yearly ? 5 : 0) ?? "";
    if (!matchingDateStrings(occasion, yearly).includes(stored) || now < atLocalTime(today, at, zone)) return undefined;
    const date = occasion.toString();
    return { key: date, trigger: occasionTrigger(attribute, date) };
  });
}
