"use client";

import { Card } from "@/components/card";
import { Page } from "@/components/page";
import { useTenant } from "@/features/platform/tenant-context";
import { CouponsCard } from "./coupons-card";
import { ExportButton } from "./export-button";
import { FigureTable } from "./figure-table";
import { PeriodPicker, usePeriod } from "./period-picker";
import { ReportCards } from "./report-cards";
import { useReport } from "./use-report";

export function ReportsScreen() {
  const { href } = useTenant();
  const period = usePeriod();
  const { filter } = period;
  const query = useReport(filter);
  const search = new URLSearchParams(Object.entries(filter).map(([name, value]) => [name, String(value)]));
  return (
    <Page
      title="Reports"
      description="What your flows sent and earned. Choose any number to see the people behind it."
      actions={<PeriodPicker period={period} report={query.data} />}
    >
      <ReportCards query={query} filter={filter}>
        {!!query.data?.flows.length && (
          <Card title="By flow" action={<ExportButton table="flows" filter={filter} />}>
            <FigureTable
              of="Flow"
              rows={query.data.flows.map((flow) => ({
                name: flow.name,
                href: href(`/flows/${flow.flowId}/results?${search}`),
                figures: flow,
                filter: { ...filter, flowId: flow.flowId },
              }))}
            />
          </Card>
        )}
        <CouponsCard filter={filter} />
      </ReportCards>
    </Page>
  );
}
