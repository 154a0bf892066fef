import { withAsciiDomain } from "@/flow/email-address";
import { ORDER_CHANGE_EVENTS, PURCHASE_EVENT } from "@/flow/facts";
import { orderIdIn } from "@/server/engine";
import { found } from "@/server/platform";
import type { Contact, TenantScope } from "@/server/platform/db";
import type { RefusedRow } from "../imports/sealed-imports";
import { AddressMatcher } from "./address-matcher";
import { findUnlinkedEvents } from "./find-events";
import { findRefusedRows } from "./find-imports";

/** A contact, with every identifier needed to find their data for export or erasure. */
export interface DataSubject {
  contact: Contact;
  /** Their email and phone number, plus earlier ones that have messages or consent and that no other contact has now. */
  addresses: string[];
  mentions: AddressMatcher;
  eventIds: string[];
  runIds: string[];
  /** The store's order ids, including those that are unpaid, or whose events are still pending. */
  orderIds: string[];
  refusedRows: RefusedRow[];
}

const idsOf = (rows: { id: string }[]): string[] => rows.map(({ id }) => id);

export async function findDataSubject(scope: TenantScope, id: string): Promise<DataSubject> {
  const { tx } = scope;
  const contact = found(await tx.contact.findFirst({ where: { id } }), "contact");
  const earlier = await tx.$queryRaw<{ id: string }[]>`
    SELECT id FROM (
      SELECT "to" AS id FROM message_history WHERE "contactId" = ${id}::uuid AND "to" <> ''
      UNION SELECT address FROM consent_records WHERE "contactId" = ${id}::uuid AND address IS NOT NULL
    ) m
    WHERE NOT EXISTS (SELECT FROM contacts WHERE email = m.id) AND NOT EXISTS (SELECT FROM contacts WHERE phone = m.id)`;
  const addresses = [contact.email, contact.phone, ...idsOf(earlier)].filter((address) => address !== null);
  const mentions = new AddressMatcher([...new Set([...addresses, ...addresses.map(withAsciiDomain)])]);

  const orders = await tx.order.findMany({ where: { contactId: id }, select: { externalId: true } });
  const recorded = orders.map(({ externalId }) => externalId);
  const unlinked = await findUnlinkedEvents(scope, contact, mentions, recorded);
  const placed = await tx.event.findMany({ where: { contactId: id, name: ORDER_CHANGE_EVENTS.placed } });
  const pending = unlinked.filter(
    ({ status, name }) => status === "pending" && (name === PURCHASE_EVENT || name === ORDER_CHANGE_EVENTS.placed),
  );
  const pendingOrderIds = [...placed, ...pending].map(orderIdIn);
  const unrecorded = await tx.$queryRaw<{ id: string }[]>`
    SELECT id FROM unnest(${pendingOrderIds.filter((given) => given !== null)}::text[]) AS given(id)
    WHERE NOT EXISTS (SELECT FROM orders WHERE "externalId" = given.id)`;

  const own = await tx.event.findMany({ where: { contactId: id }, select: { id: true } });
  const runs = await tx.$queryRaw<{ id: string }[]>`
    SELECT id FROM run_history WHERE "contactId" = ${id}::uuid
    UNION ALL SELECT id FROM removed_runs WHERE "contactId" IS NULL AND "eventId" = ANY(${idsOf(unlinked)}::uuid[])
    UNION ALL SELECT id FROM runs WHERE "contactId" IS NULL AND ("eventId" = ANY(${idsOf(unlinked)}::uuid[]) OR ${mentions.sql("trigger")})`;
  return {
    contact,
    addresses,
    mentions,
    eventIds: idsOf([...own, ...unlinked]),
    runIds: idsOf(runs),
    orderIds: [...recorded, ...idsOf(unrecorded)],
    refusedRows: await findRefusedRows(scope, contact, mentions),
  };
}
