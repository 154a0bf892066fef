"use client";

import { useQuery } from "@tanstack/react-query";
import { CheckCheck } from "lucide-react";
import { StatusBadge } from "@/components/badge";
import { Card } from "@/components/card";
import { Select } from "@/components/field";
import { FilterBar, FilterChips, statusOptions } from "@/components/filter-chips";
import { Page } from "@/components/page";
import { EmptyState } from "@/components/states";
import { RowLink, Table } from "@/components/table";
import { Time } from "@/components/time";
import { PagedList, usePaging } from "@/features/api/paged-list";
import { REFRESH, useTRPC } from "@/features/api/trpc";
import { useTenant } from "@/features/shell/tenant-context";
import { useUrlChoice } from "@/features/shell/use-url-state";
import { APPROVAL_STATUSES, describeRequest, type Approval } from "./approval-status";

const KINDS: Record<Approval["kind"], string> = {
  step: "Steps in a run",
  flow: "Flow versions",
  template: "Template versions",
};
const STATUS_OPTIONS = statusOptions(APPROVAL_STATUSES).filter(({ value }) => value);

export function ApprovalsScreen() {
  const { href, atLeast } = useTenant();
  const [status = "pending", setStatus] = useUrlChoice("status", APPROVAL_STATUSES);
  const [kind, setKind] = useUrlChoice("kind", KINDS);
  const paging = usePaging({ status, kind });
  const query = useQuery(
    useTRPC().approvals.list.queryOptions({ status, kind, ...paging.input }, { refetchInterval: REFRESH.list }),
  );
  const empty = (
    <EmptyState
      icon={CheckCheck}
      title={status === "pending" ? "Nothing is waiting for a decision" : `No ${status} requests`}
    >
      A request arrives when someone submits a flow or template, or when a run reaches an approval step.
    </EmptyState>
  );
  return (
    <Page
      title="Approvals"
      description={
        atLeast("manager")
          ? "Nothing here goes ahead until you or another manager decides."
          : "Managers and owners decide these. You can follow them here."
      }
    >
      <FilterBar>
        <FilterChips label="Status" value={status} options={STATUS_OPTIONS} onChange={setStatus} />
        <Select
          aria-label="Kind of request"
          value={kind ?? ""}
          onChange={(event) => setKind(event.target.value)}
          className="w-full sm:w-52"
        >
          <option value="">All requests</option>
          {Object.entries(KINDS).map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </Select>
      </FilterBar>
      <Card>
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
                  cell: (approval) => <StatusBadge {...APPROVAL_STATUSES[approval.status]} />,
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
    </Page>
  );
}
