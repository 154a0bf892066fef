import { useQuery } from "@tanstack/react-query";
import { CheckCheck } from "lucide-react";
import { StatusBadge } from "@/components/badge";
import { Card } from "@/components/card";
import { EmptyState } from "@/components/states";
import { RowLink, Table } from "@/components/table";
import { Time } from "@/components/time";
import { PagedList, usePaging } from "@/features/platform/api/paged-list";
import { REFRESH, useTRPC } from "@/features/platform/api/trpc";
import { useTenant } from "@/features/platform/tenant-context";
import { type Approval, approvalStatusStyle, describeRequest } from "./approval-status";

interface RequestListProps {
  title?: string;
  status: Approval["status"];
  kind?: Approval["kind"];
}

/** This tenant's approval requests, regardless of assignee. */
export function RequestList({ title, status, kind }: RequestListProps) {
  const { href } = useTenant();
  const paging = usePaging({ status, kind });
  const query = useQuery(
    useTRPC().approvals.list.queryOptions({ status, kind, ...paging.input }, { refetchInterval: REFRESH.list }),
  );
  const empty = (
    <EmptyState
      icon={CheckCheck}
      title={status === "pending" ? "Nothing is waiting for a decision" : `No ${status} requests`}
    >
      A request arrives when someone submits a flow, a template or an offer, or when a run reaches an approval step.
    </EmptyState>
  );
  return (
    <Card title={title}>
      <PagedList query={query} paging={paging} empty={empty}>
        {(approvals) => (
          <Table
            label="Approvals"
            rows={approvals}
            columns={[
              {
                header: "Request",
                cell: (approval) => (
                  <RowLink href={href(`/approvals/${approval.id}`)} detail={describeRequest(approval)}>
                    {approval.title}
                  </RowLink>
                ),
              },
              {
                header: "Status",
                secondary: true,
                cell: (approval) => <StatusBadge {...approvalStatusStyle(approval)} />,
              },
              {
                header: "Asked",
                alignEnd: true,
                cell: (approval) => (
                  <span className="text-muted text-sm sm:text-base">
                    <Time value={approval.createdAt} />
                  </span>
                ),
              },
            ]}
          />
        )}
      </PagedList>
    </Card>
  );
}
