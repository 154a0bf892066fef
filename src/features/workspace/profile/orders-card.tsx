import { useQuery } from "@tanstack/react-query";
import { Badge } from "@/components/badge";
import { Card } from "@/components/card";
import { Time } from "@/components/time";
import type { Contact } from "@/features/audience/contacts/contact";
import { OrderWhyButton } from "@/features/insights/why/order-why-button";
import { PagedList, usePaging } from "@/features/platform/api/paged-list";
import { type Outputs, REFRESH, useTRPC } from "@/features/platform/api/trpc";
import { capitalise, formatList, pluralise } from "@/flow/format-text";
import { formatMoney } from "@/flow/money";

function OrderRow({ contactId, order }: { contactId: string; order: Outputs["contacts"]["orders"]["items"][number] }) {
  const { id, total, refunded, cancelled, currency, orderedAt, items, number, fulfilment, discountCodes = [] } = order;
  const products = items.map(
    ({ name, sku, quantity }) => `${quantity === 1 ? "" : `${quantity} × `}${name ?? sku ?? "Item"}`,
  );
  return (
    <li className="flex items-start gap-4 px-4 py-2.5">
      <div className="min-w-0 flex-1 wrap-anywhere">
        <div className="flex flex-wrap items-center gap-x-2">
          <span className="font-medium">Order {number ?? id}</span>
          {!cancelled && fulfilment && fulfilment !== "unfulfilled" && (
            <Badge tone="green">{capitalise(fulfilment)}</Badge>
          )}
          {cancelled && <Badge tone="rose">Cancelled</Badge>}
          {refunded > 0 && (
            <Badge tone="amber">{refunded < total ? `${formatMoney(refunded, currency)} refunded` : "Refunded"}</Badge>
          )}
        </div>
        <p className="text-muted mt-0.5 text-sm">
          {formatList(products, "and")}
          {discountCodes.length > 0 && `, with the code ${formatList(discountCodes, "and")}`}
        </p>
      </div>
      <div className="text-right tabular-nums">
        {cancelled || (refunded > 0 && refunded >= total) ? (
          <s className="text-muted">{formatMoney(total, currency)}</s>
        ) : (
          formatMoney(total, currency)
        )}
        <p className="text-muted mt-0.5 text-sm">
          <Time value={orderedAt} />
        </p>
      </div>
      <OrderWhyButton contactId={contactId} orderId={id} />
    </li>
  );
}

export function OrdersCard({ contact: { id, spend } }: { contact: Contact }) {
  const paging = usePaging({}, 5);
  const query = useQuery(
    useTRPC().contacts.orders.queryOptions({ id, ...paging.input }, { refetchInterval: REFRESH.background }),
  );
  const sums = spend.map(
    ({ total, currency, orders }) => `${formatMoney(total, currency)} in ${pluralise(orders, "order")}`,
  );
  return (
    <Card title="Orders" description={sums.length > 0 && `Spent ${sums.join(" and ")}, after refunds.`}>
      <PagedList query={query} paging={paging} empty={<p className="text-muted p-4 text-sm">No orders yet.</p>}>
        {(orders) => (
          <ul className="divide-y">
            {orders.map((order) => (
              <OrderRow key={order.id} contactId={id} order={order} />
            ))}
          </ul>
        )}
      </PagedList>
    </Card>
  );
}
