"use client";

import { useQuery } from "@tanstack/react-query";
import { Mail } from "lucide-react";
import { StatusBadge } from "@/components/badge";
import { Card } from "@/components/card";
import { FilterBar, FilterChips, statusOptions } from "@/components/filter-chips";
import { Page } from "@/components/page";
import { EmptyState } from "@/components/states";
import { RowLink, Table } from "@/components/table";
import { Time } from "@/components/time";
import { PagedList, usePaging } from "@/features/api/paged-list";
import { REFRESH, useTRPC } from "@/features/api/trpc";
import { FlowFilter } from "@/features/flows/flow-filter";
import { useTenant } from "@/features/shell/tenant-context";
import { useOverview } from "@/features/shell/use-overview";
import { useUrlChoice, useUrlState } from "@/features/shell/use-url-state";
import { MESSAGE_STATUSES } from "./message-status";

const DESCRIPTIONS = {
  mailbox: "Every email your flows wrote. They are delivered only here, and reach nobody’s real inbox.",
  resend: "Every email your flows wrote. Those marked as sent went out through Resend.",
};

export function MailboxScreen() {
  const trpc = useTRPC();
  const { href } = useTenant();
  const mail = useOverview().data?.mail;
  const [status, setStatus] = useUrlChoice("status", MESSAGE_STATUSES);
  const [flowId, setFlowId] = useUrlState("flow");
  const paging = usePaging({ status, flowId });
  const live = { refetchInterval: REFRESH.list };
  const query = useQuery(trpc.messages.list.queryOptions({ status, flowId, ...paging.input }, live));
  const counts = useQuery(trpc.messages.counts.queryOptions({ flowId }, live)).data;
  const empty =
    status || flowId ? (
      <EmptyState icon={Mail} title="No emails match">
        Choose another status or flow.
      </EmptyState>
    ) : (
      <EmptyState icon={Mail} title="No emails yet">
        They appear as soon as a run reaches an email step. Try a test purchase from Home.
      </EmptyState>
    );
  return (
    <Page title="Mailbox" description={mail ? DESCRIPTIONS[mail] : "Every email your flows wrote."}>
      <FilterBar>
        <FilterChips
          label="Status"
          value={status}
          options={statusOptions(MESSAGE_STATUSES, counts)}
          onChange={setStatus}
        />
        <FlowFilter value={flowId} onChange={setFlowId} />
      </FilterBar>
      <Card>
        <PagedList query={query} paging={paging} empty={empty}>
          {(messages) => (
            <Table
              label="Emails"
              rows={messages}
              columns={[
                {
                  header: "Email",
                  cell: ({ id, subject, to, reason }) => (
                    <RowLink
                      href={href(`/mailbox/${id}`)}
                      detail={[to && `To ${to}`, reason].filter(Boolean).join(" · ")}
                    >
                      {subject || "No subject"}
                    </RowLink>
                  ),
                },
                {
                  header: "Flow",
                  secondary: true,
                  cell: (message) => <span className="text-muted block max-w-64 truncate">{message.flowName}</span>,
                },
                { header: "Status", cell: (message) => <StatusBadge {...MESSAGE_STATUSES[message.status]} /> },
                {
                  header: "When",
                  secondary: true,
                  alignEnd: true,
                  cell: (message) => (
                    <span className="text-muted">
                      <Time value={message.sentAt ?? message.createdAt} />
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
