import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Card } from "@/components/card";
import { formatNumber } from "@/components/format";
import { Loaded } from "@/features/platform/api/loaded";
import { useTRPC } from "@/features/platform/api/trpc";
import { Revenue } from "./product-table";
import { SalesPeriod, useSalesDays } from "./sales-period";

function Figure({ label, children }: { label: string; children: ReactNode }) {
  return (
    <div>
      <dt className="text-muted text-sm">{label}</dt>
      <dd className="mt-0.5 text-xl font-semibold tracking-tight tabular-nums">{children}</dd>
    </div>
  );
}

export function SalesCard({ sku }: { sku: string }) {
  const query = useQuery(useTRPC().products.sales.queryOptions({ sku, days: useSalesDays(), sort: "name" }));
  return (
    <Card title="Sales" description="Less returned items and cancelled orders." action={<SalesPeriod />}>
      <Loaded query={query}>
        {({ items }) =>
          items.map(({ id, sales: { revenue, units, orders } }) => (
            <dl key={id} className="flex flex-wrap gap-x-10 gap-y-3 p-4">
              <Figure label="Revenue">
                <Revenue revenue={revenue} />
              </Figure>
              <Figure label="Sold">{formatNumber(units)}</Figure>
              <Figure label="Orders">{formatNumber(orders)}</Figure>
            </dl>
          ))
        }
      </Loaded>
    </Card>
  );
}
