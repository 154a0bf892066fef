"use client";

import { ButtonLink } from "@/components/button";
import { Card } from "@/components/card";
import { Notice } from "@/components/notice";
import { Page } from "@/components/page";
import { Stats } from "@/components/stat";
import { HeldMessages } from "@/features/delivery/messages/held-messages";
import { FlowList } from "@/features/engine/flows/flow-list";
import { RunList } from "@/features/engine/runs/run-list";
import { TestPurchaseButton } from "@/features/engine/test-purchase/test-purchase-button";
import { ResultsCard } from "@/features/insights/reports/results-card";
import { Loaded } from "@/features/platform/api/loaded";
import { useTenant } from "@/features/platform/tenant-context";
import { useOverview } from "@/features/platform/use-overview";
import { pluralise } from "@/flow/format-text";
import { Checklist } from "./checklist";
import { TryIt } from "./try-it";

export function HomeScreen() {
  const { tenant, href, atLeast } = useTenant();
  const query = useOverview();
  const totals =
    query.data && ` has ${pluralise(query.data.contacts, "contact")} and ${pluralise(query.data.orders, "order")}.`;
  // A tenant with sent messages, or active or failed runs, is past onboarding even if all its flows are paused.
  const isNew =
    query.data && query.data.liveFlows + query.data.sentMessages + query.data.activeRuns + query.data.failedRuns === 0;
  return (
    <Page
      title="Home"
      description={tenant.name + (totals ?? "")}
      actions={!tenant.demo && <TestPurchaseButton variant={isNew ? undefined : "primary"} />}
    >
      {tenant.demo && <TryIt />}
      <HeldMessages only="provider" />
      <Loaded query={query}>
        {(overview) =>
          isNew ? (
            <Checklist overview={overview} />
          ) : (
            <>
              {overview.orders === 0 && atLeast("marketer") && (
                <Notice
                  tone="accent"
                  title="No purchases have arrived yet"
                  action={
                    <ButtonLink size="sm" href={href("/stores")}>
                      Connect your shop
                    </ButtonLink>
                  }
                >
                  They come from Shopify, Stripe or WooCommerce, or from any other shop with a write key.
                </Notice>
              )}
              {overview.failedRuns > 0 && (
                <Notice
                  tone="rose"
                  action={
                    <ButtonLink size="sm" href={href("/runs?status=failed")}>
                      See why
                    </ButtonLink>
                  }
                >
                  {pluralise(overview.failedRuns, "run")} failed.
                </Notice>
              )}
              <Stats
                stats={[
                  { label: "Live flows", value: overview.liveFlows, href: href("/flows") },
                  { label: "Runs under way", value: overview.activeRuns, href: href("/runs?status=waiting") },
                  { label: "Waiting for approval", value: overview.pendingApprovals, href: href("/approvals") },
                  { label: "Messages sent", value: overview.sentMessages, href: href("/mailbox?status=sent") },
                ]}
              />
              <ResultsCard />
            </>
          )
        }
      </Loaded>
      {query.data && (!isNew || query.data.flows > 0) && (
        <Card title="Flows">
          <FlowList pageSize={5} />
        </Card>
      )}
      {query.data && !isNew && (
        <Card
          title="Latest runs"
          action={
            <ButtonLink variant="ghost" size="sm" href={href("/runs")}>
              All runs
            </ButtonLink>
          }
        >
          <RunList pageSize={5} />
        </Card>
      )}
    </Page>
  );
}
