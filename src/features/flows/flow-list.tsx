import { useQuery } from "@tanstack/react-query";
import { Workflow } from "lucide-react";
import { StatusBadge } from "@/components/badge";
import { formatNumber } from "@/components/format";
import { EmptyState } from "@/components/states";
import { RowLink, Table } from "@/components/table";
import { PagedList, usePaging } from "@/features/api/paged-list";
import { REFRESH, useTRPC } from "@/features/api/trpc";
import { useTenant } from "@/features/shell/tenant-context";
import { FLOW_STATUSES } from "./flow-status";
import { NewFlowButton } from "./new-flow-button";

export function FlowList({ pageSize }: { pageSize?: number }) {
  const { href } = useTenant();
  const paging = usePaging({}, pageSize);
  const query = useQuery(useTRPC().flows.list.queryOptions(paging.input, { refetchInterval: REFRESH.background }));
  const empty = (
    <EmptyState icon={Workflow} title="No flows yet" action={<NewFlowButton />}>
      A flow turns a purchase into the right email. Start from a ready-made one.
    </EmptyState>
  );
  return (
    <PagedList query={query} paging={paging} empty={empty}>
      {(flows) => (
        <Table
          label="Flows"
          rows={flows}
          columns={[
            {
              header: "Flow",
              cell: (flow) => (
                <RowLink href={href(`/flows/${flow.id}`)} detail={flow.trigger ?? "No trigger yet"}>
                  {flow.name}
                </RowLink>
              ),
            },
            { header: "Status", cell: (flow) => <StatusBadge {...FLOW_STATUSES[flow.status]} /> },
            { header: "Entered", secondary: true, alignEnd: true, cell: (flow) => formatNumber(flow.entered) },
            { header: "Inside now", secondary: true, alignEnd: true, cell: (flow) => formatNumber(flow.active) },
            { header: "Emails sent", secondary: true, alignEnd: true, cell: (flow) => formatNumber(flow.sent) },
            {
              header: "Failed",
              secondary: true,
              alignEnd: true,
              cell: (flow) => (
                <span className={flow.failed ? "text-rose font-medium" : "text-muted"}>
                  {formatNumber(flow.failed)}
                </span>
              ),
            },
          ]}
        />
      )}
    </PagedList>
  );
}
