"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { useRouter } from "next/navigation";
import { useState } from "react";
import { StatusBadge } from "@/components/badge";
import { Button } from "@/components/button";
import { Notice } from "@/components/notice";
import { Page } from "@/components/page";
import { ConfirmButton } from "@/features/platform/api/confirm-button";
import { Loaded } from "@/features/platform/api/loaded";
import { REFRESH, useTRPC } from "@/features/platform/api/trpc";
import { useTenant } from "@/features/platform/tenant-context";
import { STORE_DELETION } from "@/features/tenancy/connections/connection";
import { ConnectionDialog } from "@/features/tenancy/connections/connection-dialog";
import { DeliveryLog } from "./delivery-log";
import { SetUpSteps } from "./set-up-steps";
import { HEALTH, type Store } from "./store";
import { HealthCard } from "./health-card";

function StoreActions({ store }: { store: Store }) {
  const trpc = useTRPC();
  const router = useRouter();
  const { href } = useTenant();
  const [editing, setEditing] = useState(false);
  const type = useQuery(trpc.connections.types.queryOptions()).data?.find(({ type }) => type === store.type);
  const remove = useMutation(
    trpc.stores.disconnect.mutationOptions({ onSuccess: () => router.replace(href("/stores")) }),
  );
  return (
    <>
      <Button onClick={() => setEditing(true)}>Settings</Button>
      <ConfirmButton
        variant="ghost"
        danger
        question={`Disconnect “${store.name}”?`}
        consequence={STORE_DELETION}
        confirmLabel="Disconnect store"
        action={async () => {
          const { leftWebhooks } = await remove.mutateAsync({ id: store.id });
          return `The store is disconnected.${leftWebhooks ? " Delete its webhooks in the store too." : ""}`;
        }}
      >
        Disconnect
      </ConfirmButton>
      {editing && type && <ConnectionDialog type={type} connection={store} onClose={() => setEditing(false)} />}
    </>
  );
}

export function StoreScreen({ id }: { id: string }) {
  const { href, atLeast } = useTenant();
  const trpc = useTRPC();
  const query = useQuery(trpc.stores.get.queryOptions({ id }, { refetchInterval: REFRESH.list }));
  const kind = useQuery(trpc.stores.types.queryOptions()).data?.find(({ type }) => type === query.data?.type);
  return (
    <Loaded query={query}>
      {(store) => (
        <Page
          title={store.name}
          badge={<StatusBadge {...HEALTH[store.health.status]} />}
          back={{ href: href("/stores"), label: "Stores" }}
          actions={atLeast("manager") && <StoreActions store={store} />}
        >
          {store.settings?.acceptTestOrders === true && (
            <Notice tone="amber">
              Test orders are treated as real. Turn that off in Settings when you have finished trying flows.
            </Notice>
          )}
          <div className="grid items-start gap-5 xl:grid-cols-2">
            <div className="grid min-w-0 gap-5">
              {kind && <HealthCard {...{ store, kind }} />}
              {kind && !store.link && <SetUpSteps store={store} guide={kind.guide} />}
            </div>
            <DeliveryLog store={store} />
          </div>
        </Page>
      )}
    </Loaded>
  );
}
