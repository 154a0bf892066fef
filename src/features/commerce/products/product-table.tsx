import type { ReactNode } from "react";
import { StatusBadge } from "@/components/badge";
import { Button } from "@/components/button";
import { formatNumber } from "@/components/format";
import { Notice } from "@/components/notice";
import { Photo } from "@/components/photo";
import { type Column, RowLink, Table } from "@/components/table";
import { errorMessage } from "@/features/platform/api/errors";
import type { Query } from "@/features/platform/api/loaded";
import { useTenant } from "@/features/platform/tenant-context";
import { pluralise } from "@/flow/format-text";
import { formatMoney } from "@/flow/money";
import { nameOf, type Product, type Sales, stockStatus } from "./product";

type SalesQuery = Query<{ items: { id: string; sales: Sales }[] }>;

/** A line for each currency, since they cannot be added. */
export function Revenue({ revenue }: Pick<Sales, "revenue">) {
  const { tenant } = useTenant();
  if (revenue.length === 0) return <span className="text-muted font-normal">{formatMoney(0, tenant.currency)}</span>;
  return revenue.map(({ currency, amount }) => <div key={currency}>{formatMoney(amount, currency)}</div>);
}

export function SalesError({ query }: { query: SalesQuery }) {
  if (!query.error || query.data) return null;
  const retry = (
    <Button size="sm" onClick={() => query.refetch()}>
      Try again
    </Button>
  );
  return (
    <Notice tone="rose" role="alert" title="Sales could not be loaded" action={retry}>
      {errorMessage(query.error)}
    </Notice>
  );
}

function NameCell({ product }: { product: Product }) {
  const { href } = useTenant();
  const { id, sku, categories, variantCount, imageUrl } = product;
  const detail = [sku, variantCount > 0 && pluralise(variantCount, "variant"), categories.slice(0, 2).join(", ")];
  return (
    <div className="flex items-center gap-3">
      <Photo src={imageUrl} size="md" />
      <div className="min-w-0">
        <RowLink href={href(`/products/${id}`)} detail={detail.filter(Boolean).join(" · ")}>
          {nameOf(product)}
        </RowLink>
        <div className="mt-1 @2xl:hidden">
          <StatusBadge {...stockStatus(product)} />
        </div>
      </div>
    </div>
  );
}

interface ProductTableProps<Row> {
  label: string;
  rows: Row[];
  /** It may arrive after the rows. */
  sales: SalesQuery;
  more?: Column<Row>[];
}

export function ProductTable<Row extends Product>({ label, rows, sales, more = [] }: ProductTableProps<Row>) {
  const sold = new Map(sales.data?.items.map((item) => [item.id, item.sales]));
  const figure = (show: (sales: Sales) => ReactNode) =>
    function Figure({ id }: Row) {
      const known = sold.get(id);
      if (known) return show(known);
      if (sales.data || sales.error) return <span className="text-muted">–</span>;
      return <span className="bg-line inline-block h-3 w-10 animate-pulse rounded-full" />;
    };
  const columns: Column<Row>[] = [
    { header: "Product", cell: (product) => <NameCell product={product} /> },
    { header: "Stock", secondary: true, cell: (product) => <StatusBadge {...stockStatus(product)} /> },
    ...more,
    { header: "Price", secondary: true, alignEnd: true, cell: ({ price, currency }) => formatMoney(price, currency) },
    { header: "Sold", secondary: true, alignEnd: true, cell: figure(({ units }) => formatNumber(units)) },
    { header: "Orders", secondary: true, alignEnd: true, cell: figure(({ orders }) => formatNumber(orders)) },
    {
      header: "Revenue",
      alignEnd: true,
      cell: figure(({ revenue }) => (
        <div className="font-medium">
          <Revenue revenue={revenue} />
        </div>
      )),
    },
  ];
  return <Table label={label} rows={rows} columns={columns} />;
}
