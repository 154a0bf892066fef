import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { toast } from "sonner";
import { Button } from "@/components/button";
import { Card } from "@/components/card";
import { Dialog } from "@/components/dialog";
import { Facts } from "@/components/facts";
import { formatNumber } from "@/components/format";
import { Notice } from "@/components/notice";
import { ProgressBar } from "@/components/progress-bar";
import { Time } from "@/components/time";
import { ConfirmButton } from "@/features/platform/api/confirm-button";
import { ErrorNotice } from "@/features/platform/api/error-notice";
import { useTRPC } from "@/features/platform/api/trpc";
import { useTenant } from "@/features/platform/tenant-context";
import { pluralise } from "@/flow/format-text";
import { ConnectForm } from "./connect-form";
import { CONNECT_PROMISE, HEALTH, type Store, type StoreType } from "./store";

type Link = NonNullable<Store["link"]>;

const RESOURCES = [
  ["products", "Products"],
  ["customers", "Customers"],
  ["orders", "Orders"],
] as const;

function Progress({ counts, reading }: Link) {
  return (
    <div className="grid gap-4">
      {RESOURCES.map(([key, label]) => {
        const { read = 0, total = null } = counts[key] ?? {};
        const isDone = total !== null && reading !== key;
        const amount = isDone || !total ? formatNumber(read) : `${formatNumber(read)} of ${formatNumber(total)}`;
        const state = isDone || reading === key ? amount : "waiting";
        return (
          <ProgressBar
            key={key}
            label={`${label}: ${state}`}
            share={isDone ? 1 : Math.min(0.99, total ? read / total : 0)}
          />
        );
      })}
    </div>
  );
}

function LinkFacts({ link, lastDeliveryAt }: { link: Link; lastDeliveryAt: Store["lastDeliveryAt"] }) {
  const history = RESOURCES.map(([key]) => pluralise(link.counts[key]?.read ?? 0, key.slice(0, -1))).join(", ");
  return (
    <Facts
      facts={[
        ["Address", link.address],
        ["Connected", <Time key="connected" value={link.connectedAt} />],
        ["History", link.syncedAt && history],
        ["Last read", link.syncedAt && <Time value={link.syncedAt} />],
        ["Last webhook", lastDeliveryAt ? <Time value={lastDeliveryAt} /> : "None yet"],
      ]}
    />
  );
}

function Actions({ store, kind: { form, label } }: { store: Store; kind: StoreType }) {
  const [connecting, setConnecting] = useState(false);
  const sync = useMutation(useTRPC().stores.sync.mutationOptions());
  const { id, type, link, health } = store;
  if (!form) return null;
  return (
    <>
      <ErrorNotice error={sync.error} />
      <div className="flex flex-wrap gap-2">
        {link && (
          <Button
            size="sm"
            busy={sync.isPending}
            onClick={() => sync.mutate({ id }, { onSuccess: () => toast.success("The store is being checked.") })}
          >
            Check now
          </Button>
        )}
        <Button
          size="sm"
          variant={link && health.status === "broken" ? "primary" : undefined}
          onClick={() => setConnecting(true)}
        >
          {link ? "Connect again" : "Connect through its API"}
        </Button>
        {link?.syncedAt && (
          <ConfirmButton
            size="sm"
            variant="ghost"
            question="Read the whole history again?"
            consequence="Use this after giving Millrace more permissions. Nothing is counted twice, and no past order starts a flow."
            confirmLabel="Read it again"
            action={() => sync.mutateAsync({ id, history: true }).then(() => "The history is being read.")}
          >
            Read the history again
          </ConfirmButton>
        )}
      </div>
      {connecting && (
        <Dialog title={`Connect ${label}`} description={CONNECT_PROMISE} onClose={() => setConnecting(false)}>
          <ConnectForm {...{ type, form, store }} onConnected={() => setConnecting(false)}>
            <Button onClick={() => setConnecting(false)}>Cancel</Button>
          </ConnectForm>
        </Dialog>
      )}
    </>
  );
}

export function HealthCard({ store, kind }: { store: Store; kind: StoreType }) {
  const { health, link, lastDeliveryAt } = store;
  const canChange = useTenant().atLeast("manager");
  return (
    <Card title="Health">
      <div className="grid gap-4 p-4">
        <Notice tone={HEALTH[health.status].tone} role="status" title={health.summary}>
          {health.advice.length > 0 &&
            health.advice.map((advice) => (
              <p key={advice} className="mt-1">
                {advice}
              </p>
            ))}
        </Notice>
        {link && health.status === "importing" && <Progress {...link} />}
        {link && <LinkFacts {...{ link, lastDeliveryAt }} />}
        {!link && kind.form && (
          <p className="text-muted text-sm">
            With webhooks alone, Millrace has no past orders or categories from this store, and cannot make coupon
            codes.
          </p>
        )}
        {canChange && <Actions {...{ store, kind }} />}
      </div>
    </Card>
  );
}
