"use client";

import { useQuery } from "@tanstack/react-query";
import { Card } from "@/components/card";
import { Select } from "@/components/field";
import { Page } from "@/components/page";
import { LoadedPage } from "@/features/platform/api/loaded";
import { useTRPC } from "@/features/platform/api/trpc";
import { useTenant } from "@/features/platform/tenant-context";
import { useUrlState } from "@/features/platform/use-url-state";
import { CouponsCard } from "./coupons-card";
import { ExperimentCards } from "./experiment-cards";
import { ExportButton } from "./export-button";
import { FigureTable } from "./figure-table";
import { PeriodPicker, usePeriod } from "./period-picker";
import { ReportCards } from "./report-cards";
import { useReport } from "./use-report";

export function FlowResultsScreen({ id: flowId }: { id: string }) {
  const { href } = useTenant();
  const flow = useQuery(useTRPC().flows.get.queryOptions({ id: flowId }));
  const period = usePeriod();
  const [nodeId, setNodeId] = useUrlState("message");
  const filter = { ...period.filter, flowId, nodeId };
  const query = useReport(filter);
  const messages = useReport({ ...filter, nodeId: undefined }).data?.messages ?? [];
  const search = (message: string) =>
    new URLSearchParams(Object.entries({ ...period.filter, message }).map(([name, value]) => [name, String(value)]));
  return (
    <LoadedPage title="Results" back={{ href: href("/flows"), label: "Flows" }} query={flow}>
      {({ name }) => (
        <Page
          title="Results"
          description="Choose any number to see the people behind it."
          back={{ href: href(`/flows/${flowId}`), label: name }}
          actions={
            <>
              <Select
                aria-label="Message"
                value={nodeId ?? ""}
                className="w-44 lg:w-64"
                onChange={({ target }) => setNodeId(target.value || undefined)}
              >
                <option value="">The whole flow</option>
                {nodeId && !messages.some((message) => message.nodeId === nodeId) && (
                  <option value={nodeId}>One message</option>
                )}
                {messages.map((message) => (
                  <option key={message.nodeId} value={message.nodeId}>
                    {message.name}
                  </option>
                ))}
              </Select>
              <PeriodPicker period={period} report={query.data} />
            </>
          }
        >
          <ReportCards query={query} filter={filter}>
            {!nodeId && messages.length > 0 && (
              <Card title="By message" action={<ExportButton table="messages" filter={filter} />}>
                <FigureTable
                  of="Message"
                  rows={messages.map((message) => ({
                    name: message.name,
                    href: `?${search(message.nodeId)}`,
                    figures: message,
                    filter: { ...filter, nodeId: message.nodeId },
                  }))}
                />
              </Card>
            )}
            {!nodeId && <CouponsCard filter={filter} />}
            <ExperimentCards flowId={flowId} nodeId={nodeId} />
          </ReportCards>
        </Page>
      )}
    </LoadedPage>
  );
}
