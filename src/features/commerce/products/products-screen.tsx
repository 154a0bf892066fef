"use client";

import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { Package, SearchX, Store, Upload } from "lucide-react";
import { useState } from "react";
import { Button, ButtonLink } from "@/components/button";
import { Card } from "@/components/card";
import { Page } from "@/components/page";
import { EmptyState } from "@/components/states";
import { PagedList, usePaging } from "@/features/platform/api/paged-list";
import { useTRPC } from "@/features/platform/api/trpc";
import { useTenant } from "@/features/platform/tenant-context";
import { ImportDialog } from "./import-dialog";
import type { Product } from "./product";
import { ProductFilters, useProductFilters } from "./product-filters";
import { ProductTable, SalesError } from "./product-table";
import { useSalesDays } from "./sales-period";

function NoProducts() {
  const { atLeast, href } = useTenant();
  const connect = (
    <ButtonLink variant="primary" icon={Store} href={href("/stores")}>
      Connect a store
    </ButtonLink>
  );
  return (
    <EmptyState icon={Package} title="No products yet" action={atLeast("marketer") && connect}>
      Connect your store, or import a file of your products. Then flows can branch by category, and emails show photos.
    </EmptyState>
  );
}

export function ProductsScreen() {
  const trpc = useTRPC();
  const { atLeast } = useTenant();
  const [isImporting, setImporting] = useState(false);
  const { search, category, stock, sort } = useProductFilters();
  const days = useSalesDays();
  const isRanked = sort === "revenue";
  const filter = { search: search?.slice(0, 200), category, stock, level: "product" as const };
  const paging = usePaging({ ...filter, sort, days: isRanked && days });
  const input = { ...filter, ...paging.input };
  // Sales take longer to add up, so the list does not wait for them unless they decide its order.
  const list = useQuery(
    trpc.products.list.queryOptions(
      { ...input, sort: isRanked ? undefined : sort },
      { placeholderData: keepPreviousData, enabled: !isRanked },
    ),
  );
  const sales = useQuery(trpc.products.sales.queryOptions({ ...input, sort, days }, { refetchOnWindowFocus: false }));
  const shown = isRanked ? sales : list;
  const isFiltered = !!(search ?? category ?? stock);
  const noMatch = (
    <EmptyState icon={SearchX} title="No product matches">
      Try other words, or take a filter off.
    </EmptyState>
  );
  return (
    <Page
      title="Products"
      description="What your shop sells, and what each has earned after refunds."
      actions={
        atLeast("marketer") && (
          <Button icon={Upload} onClick={() => setImporting(true)}>
            Import a file
          </Button>
        )
      }
    >
      {!isRanked && list.data && <SalesError query={sales} />}
      <Card>
        <ProductFilters />
        <PagedList<Product> query={shown} paging={paging} empty={isFiltered ? noMatch : <NoProducts />}>
          {(rows) => <ProductTable label="Products" rows={rows} sales={sales} />}
        </PagedList>
      </Card>
      {isImporting && <ImportDialog onClose={() => setImporting(false)} />}
    </Page>
  );
}
