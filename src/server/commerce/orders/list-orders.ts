import type { Order, OrderDetails } from "@/flow/facts";
import { toMajor } from "@/flow/money";
import { found } from "@/server/platform";
import { mapPage, page, type Page, type PageInput, type Prisma, type TenantScope } from "@/server/platform/db";
import { loadCatalogue } from "../catalogue/load-catalogue";
import { orderItem } from "./order-item";

export const WITH_LINES = { lines: { orderBy: { position: "asc" } } } as const;

/** A stored order as runs and the API see it. */
export function orderFacts({
  externalId,
  total,
  currency,
  orderedAt,
  details,
  lines,
}: Prisma.OrderGetPayload<{ include: typeof WITH_LINES }>): Order & { orderedAt: Date } {
  const items = lines.map((line) => orderItem(line, currency));
  return {
    id: externalId,
    total: toMajor(total, currency),
    currency,
    orderedAt,
    items,
    ...(details as OrderDetails | null),
  };
}

/** Latest first by the order's own date, since imported history arrives in any order. */
export async function listOrders(
  scope: TenantScope,
  input: PageInput & { id: string },
): Promise<Page<Order & { orderedAt: Date; refunded: number; cancelled: boolean }>> {
  const { tx, tenant } = scope;
  const where = { contactId: found(await tx.contact.findFirst({ where: { id: input.id } }), "contact").id };
  const after = input.cursor
    ? { cursor: { tenantId_id: { tenantId: tenant.id, id: input.cursor } }, skip: 1 }
    : undefined;
  const orders = await page(
    input,
    () => tx.order.count({ where }),
    ({ take }) =>
      tx.order.findMany({
        where,
        take,
        ...after,
        orderBy: [{ orderedAt: "desc" }, { id: "desc" }],
        include: WITH_LINES,
      }),
  );
  const catalogue = await loadCatalogue(scope, () => orders.items.flatMap((order) => orderFacts(order).items));
  return mapPage(orders, (order) => ({
    ...catalogue.order(orderFacts(order)),
    orderedAt: order.orderedAt,
    refunded: toMajor(order.refunded, order.currency),
    cancelled: order.cancelled,
  }));
}
