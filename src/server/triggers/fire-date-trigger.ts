import type { Temporal } from "temporal-polyfill";
import { readKey } from "@/flow/json";
import type { TriggerSpec } from "@/flow/node-type";
import { atLocalTime, inZone } from "@/flow/time";
import { spaced } from "@/flow/words";
import { Prisma } from "../db/generated/client";
import type { Scope } from "../db/scope";
import { byTokens } from "../encryption/index-sql";
import { KeyedIndex } from "../encryption/keyed-index";
import { encryptedFieldsOf } from "../encryption/tenant-fields";
import { enterContacts } from "./enter-contacts";
import type { Firing } from "./fire-triggers";

/** The ways in which a stored date can name this day. In a year without a 29 February, its anniversary is the 28th. */
function spellings(day: Temporal.PlainDate, yearly: boolean): string[] {
  if (!yearly) return [day.toString()];
  const monthAndDay = day.toString().slice(5);
  return monthAndDay === "02-28" && !day.inLeapYear ? [monthAndDay, "02-29"] : [monthAndDay];
}

/** The date is read as it is written, never converted between zones, and compared with the date where the contact is. */
export function fireDateTrigger(
  scope: Scope,
  firing: Firing,
  spec: Extract<TriggerSpec, { on: "date" }>,
): Promise<string | null> {
  const { now, tenant } = scope;
  const { attribute, yearly, daysBefore, at } = spec;
  const [from, length] = yearly ? [5, 5] : [0, 10];
  const somewhere = [-1, 0, 1].flatMap((days) =>
    spellings(
      inZone(now, "UTC")
        .toPlainDate()
        .add({ days: days + daysBefore }),
      yearly,
    ),
  );
  const plain = Prisma.sql`substr(attributes ->> ${attribute}, ${from + 1}::int, ${length}::int) = ANY(${somewhere}::text[])`;
  const field = encryptedFieldsOf(tenant).get(attribute);
  const index = field && new KeyedIndex(scope.vault(), attribute, field);
  const tokens = index && somewhere.map((day) => (yearly ? index.anniversary(day) : index.equalTo(day)));
  const condition = tokens ? byTokens(attribute, tokens, plain) : plain;

  return enterContacts(scope, firing, condition, (contact) => {
    const zone = contact.timezone ?? tenant.timezone;
    const today = inZone(now, zone).toPlainDate();
    const occasion = today.add({ days: daysBefore });
    const stored = String(readKey(contact.attributes, attribute)).slice(from, from + length);
    if (!spellings(occasion, yearly).includes(stored) || now < atLocalTime(today, at, zone)) return undefined;
    const date = occasion.toString();
    return { key: date, trigger: { data: { date }, reason: `Started by their ${spaced(attribute)}, on ${date}.` } };
  });
}
