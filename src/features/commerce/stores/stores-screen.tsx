"use client";

import { useQuery } from "@tanstack/react-query";
import { Store } from "lucide-react";
import { StatusBadge } from "@/components/badge";
import { ButtonLink } from "@/components/button";
import { Card } from "@/components/card";
import { Page } from "@/components/page";
import { EmptyState } from "@/components/states";
import { RowLink, Table } from "@/components/table";
import { Time } from "@/components/time";
import { PagedList, usePaging } from "@/features/platform/api/paged-list";
import { REFRESH, useTRPC } from "@/features/platform/api/trpc";
import { useTenant } from "@/features/platform/tenant-context";
import { ConnectionIcon } from "@/features/tenancy/connections/connection-icon";
import { ConnectStore } from "./connect-store";
import { HEALTH } from "./store";

export function StoresScreen() {
  const { href, atLeast } = useTenant();
  const paging = usePaging();
  const query = useQuery(useTRPC().stores.list.queryOptions(paging.input, { refetchInterval: REFRESH.list }));
  const empty = (
    <EmptyState
      icon={Store}
      title="No store is connected"
      action={<ButtonLink href={href("/keys")}>Use another shop</ButtonLink>}
    >
      {atLeast("manager") ? "Connect" : "Ask a manager to connect"} Shopify, Stripe or WooCommerce, and its orders will
      start your flows.
    </EmptyState>
  );
  return (
    <Page
      title="Stores"
      description="Where your products, customers and orders come from."
      actions={atLeast("manager") && <ConnectStore />}
    >
      <Card>
        <PagedList query={query} paging={paging} empty={empty}>
          {(stores) => (
            <Table
              label="Stores"
              rows={stores}
              columns={[
                {
                  header: "Store",
                  cell: ({ id, type, name }) => (
                    <div className="flex items-center gap-3">
                      <ConnectionIcon type={type} />
                      <RowLink href={href(`/stores/${id}`)}>{name}</RowLink>
                    </div>
                  ),
                },
                { header: "Status", cell: (store) => <StatusBadge {...HEALTH[store.health.status]} /> },
                {
                  header: "Last delivery",
                  secondary: true,
                  alignEnd: true,
                  cell: ({ lastDeliveryAt }) => (
                    <span className="text-muted">{lastDeliveryAt ? <Time value={lastDeliveryAt} /> : "None"}</span>
                  ),
                },
              ]}
            />
          )}
        </PagedList>
      </Card>
    </Page>
  );
}
