"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { RotateCw } from "lucide-react";
import { Card } from "@/components/card";
import { FilterBar, FilterChips, statusOptions } from "@/components/filter-chips";
import { Page } from "@/components/page";
import { ConfirmButton } from "@/features/platform/api/confirm-button";
import { REFRESH, useTRPC } from "@/features/platform/api/trpc";
import { FlowFilter } from "@/features/platform/pickers/flow-filter";
import { RunRetentionNotice } from "@/features/platform/removed";
import { useTenant } from "@/features/platform/tenant-context";
import { useUrlChoice, useUrlState } from "@/features/platform/use-url-state";
import { pluralise } from "@/flow/format-text";
import { TestPurchaseButton } from "../test-purchase/test-purchase-button";
import { RunList } from "./run-list";
import { RUN_STATUSES } from "./run-status";

function RetryAllButton({ flowId }: { flowId?: string }) {
  const trpc = useTRPC();
  const failed = useQuery(
    trpc.runs.list.queryOptions({ flowId, status: "failed", limit: 1 }, { refetchInterval: REFRESH.list }),
  ).data?.total;
  const retry = useMutation(trpc.runs.retryFailed.mutationOptions());
  if (!failed) return null;
  return (
    <ConfirmButton
      icon={RotateCw}
      question={`Retry ${pluralise(failed, "failed run")}?`}
      consequence="Each carries on from the step that failed, and may send email. Earlier steps are not repeated."
      confirmLabel="Retry"
      action={() => retry.mutateAsync({ flowId }).then(({ retried }) => `Retrying ${pluralise(retried, "run")}.`)}
    >
      Retry {pluralise(failed, "failed run")}
    </ConfirmButton>
  );
}

export function RunsScreen() {
  const { atLeast } = useTenant();
  const [status, setStatus] = useUrlChoice("status", RUN_STATUSES);
  const [flowId, setFlowId] = useUrlState("flow");
  return (
    <Page
      title="Runs"
      description="Each run is one passage through a flow, usually a person’s."
      actions={status === "failed" && atLeast("marketer") ? <RetryAllButton flowId={flowId} /> : <TestPurchaseButton />}
    >
      <RunRetentionNotice />
      <FilterBar>
        <FilterChips label="Status" value={status} options={statusOptions(RUN_STATUSES)} onChange={setStatus} />
        <FlowFilter value={flowId} onChange={setFlowId} />
      </FilterBar>
      <Card>
        <RunList filter={{ flowId, status }} />
      </Card>
    </Page>
  );
}
