"use client";

import { useQuery } from "@tanstack/react-query";
import { ExternalLink } from "lucide-react";
import { Badge, StatusBadge } from "@/components/badge";
import { ButtonLink, TextLink } from "@/components/button";
import { Card } from "@/components/card";
import { Facts } from "@/components/facts";
import { formatNumber } from "@/components/format";
import { Notice } from "@/components/notice";
import { Page } from "@/components/page";
import { Photo } from "@/components/photo";
import type { Column } from "@/components/table";
import { LoadedPage } from "@/features/platform/api/loaded";
import { useTRPC } from "@/features/platform/api/trpc";
import { useTenant } from "@/features/platform/tenant-context";
import { formatMoney } from "@/flow/money";
import { nameOf, type ProductDetail, stockStatus } from "./product";
import { ProductTable, SalesError } from "./product-table";
import { SalesCard } from "./sales-card";
import { useSalesDays } from "./sales-period";
import { WaitingCard } from "./waiting-card";

const WAITING: Column<ProductDetail["variants"][number]> = {
  header: "Waiting",
  secondary: true,
  alignEnd: true,
  cell: ({ waiting }) => formatNumber(waiting),
};

function DetailsCard({ product }: { product: ProductDetail }) {
  const { href } = useTenant();
  const { sku, price, currency, categories, parent, imageUrl, variants } = product;
  const isLowest = variants.some((variant) => variant.price > price);
  const badges = (
    <ul className="flex flex-wrap gap-1">
      {categories.map((category) => (
        <li key={category} className="max-w-full overflow-hidden">
          <Badge>{category}</Badge>
        </li>
      ))}
    </ul>
  );
  return (
    <Card title="Details">
      <div className="flex flex-wrap items-start gap-5 p-4">
        <Photo src={imageUrl} size="lg" />
        <div className="min-w-0 flex-1 basis-48">
          <Facts
            facts={[
              ["Price", `${isLowest ? "From " : ""}${formatMoney(price, currency)}`],
              ["SKU", sku],
              ["Variant of", parent && <TextLink href={href(`/products/${parent.id}`)}>{parent.name}</TextLink>],
              ["Categories", categories.length > 0 ? badges : "None"],
            ]}
          />
        </div>
      </div>
    </Card>
  );
}

function VariantsCard({ product: { sku, variants } }: { product: ProductDetail }) {
  const input = { parentSku: sku, days: useSalesDays(), sort: "name" as const, limit: 1_000 };
  const sales = useQuery(useTRPC().products.sales.queryOptions(input));
  return (
    <>
      <SalesError query={sales} />
      <Card title="Variants">
        <ProductTable label="Variants" rows={variants} sales={sales} more={[WAITING]} />
      </Card>
    </>
  );
}

export function ProductScreen({ id }: { id: string }) {
  const query = useQuery(useTRPC().products.get.queryOptions({ id }));
  const back = { href: useTenant().href("/products"), label: "Products" };
  return (
    <LoadedPage title="Product" back={back} query={query}>
      {(product) => (
        <Page
          title={nameOf(product)}
          back={back}
          badge={<StatusBadge {...stockStatus(product)} />}
          actions={
            product.url && (
              <ButtonLink icon={ExternalLink} href={product.url} target="_blank" rel="noreferrer" prefetch={false}>
                View in the shop
              </ButtonLink>
            )
          }
        >
          {!product.listed && (
            <Notice title="Millrace knows this product only from orders">
              Connect your store, or import a file of your products, to bring in its photo, link and stock.
            </Notice>
          )}
          <div className="grid gap-5 lg:grid-cols-2">
            <DetailsCard product={product} />
            <div className="grid min-w-0 gap-5">
              <SalesCard sku={product.sku} />
              {product.listed && <WaitingCard product={product} />}
            </div>
          </div>
          {product.variants.length > 0 && <VariantsCard product={product} />}
        </Page>
      )}
    </LoadedPage>
  );
}
