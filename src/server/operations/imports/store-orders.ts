import { ContactWriter, markStale } from "@/server/audience";
import { OrderWriter } from "@/server/commerce";
import { applyRefunds, erasedOrders, recordRefunds } from "@/server/engine";
import { ENGINE_LOCK, lock, type TenantScope } from "@/server/platform/db";
import { type ContactConsent, storeConsent } from "./consent/store-consent";
import type { ImportPlan } from "./import-plan";
import type { FileRow, ImportSliceResult } from "./import-state";
import { readOrders } from "./read-orders";

/** An order that already exists keeps its lines and total; only a refund or cancellation is applied to it. */
export async function storeOrders(scope: TenantScope, plan: ImportPlan, rows: FileRow[]): Promise<ImportSliceResult> {
  const { orders: given, refused } = readOrders(plan, rows);
  await lock(scope, ENGINE_LOCK);
  const erased = await erasedOrders(
    scope,
    given.map(({ order }) => order.id),
  );
  const orders = given.filter(({ order }) => !erased.has(order.id));
  const ids = orders.map(({ order }) => order.id);

  const orderWriter = await OrderWriter.load(scope, ids, { isHistory: true });
  const contactWriter = await ContactWriter.load(
    scope,
    orders.map(({ customer }) => customer),
  );
  const changed: string[] = [];
  const buyers: ContactConsent[] = [];
  let created = 0;
  for (const { customer, consents, order, orderedAt, refund } of orders) {
    const buyer = orderWriter.buyerOf(order.id);
    const noteBuyer = (contactId: string): void => {
      for (const consent of consents)
        buyers.push({ contactId, address: customer.email, consent: { ...consent, at: consent.at ?? orderedAt } });
    };
    if (buyer) noteBuyer(buyer);
    if (buyer && (refund || consents.some(({ email }) => email))) changed.push(buyer);
    if (buyer) continue;
    const { userId, email, firstName, lastName } = customer;
    const contact = contactWriter.resolve({ userId, email }, orderedAt);
    contactWriter.update(contact, { email, firstName, lastName, attributes: {} }, undefined, orderedAt);
    orderWriter.add(contact.id, order, orderedAt);
    noteBuyer(contact.id);
    changed.push(contact.id);
    created++;
  }
  await contactWriter.save(async () => {
    await orderWriter.save();
    await storeConsent(scope, plan, buyers);
  });
  await recordRefunds(
    scope,
    orders.flatMap(({ order, refund }) =>
      refund
        ? [{ orderId: order.id, key: `import:${refund.amount}:${refund.cancels}`, cumulative: true, ...refund }]
        : [],
    ),
  );
  await applyRefunds(scope, ids);
  await markStale(
    scope,
    changed.map((contactId) => ({ contactId, quiet: true })),
  );
  const contactIds = buyers.map(({ contactId }) => contactWriter.find(contactId)?.id ?? contactId);
  const notes = orders.flatMap(({ rows, note }) => (note ? `Row ${rows[0]?.line}: ${note}` : []));
  return { imported: rows.length - refused.length, created, contactIds, refused, notes };
}
