"use client";

import { useQuery } from "@tanstack/react-query";
import { Mail } from "lucide-react";
import { StatusBadge } from "@/components/badge";
import { Card } from "@/components/card";
import { Choice } from "@/components/choice";
import { FilterBar, FilterChips, statusOptions } from "@/components/filter-chips";
import { Page } from "@/components/page";
import { EmptyState } from "@/components/states";
import { RowLink, Table } from "@/components/table";
import { Time } from "@/components/time";
import { PagedList, usePaging } from "@/features/platform/api/paged-list";
import { REFRESH, useTRPC } from "@/features/platform/api/trpc";
import { FlowFilter } from "@/features/platform/pickers/flow-filter";
import { RunRetentionNotice } from "@/features/platform/removed";
import { useTenant } from "@/features/platform/tenant-context";
import { useOverview } from "@/features/platform/use-overview";
import { useUrlChoice, useUrlState } from "@/features/platform/use-url-state";
import { HeldMessages } from "./held-messages";
import { MESSAGE_STATUSES, messageStatusStyle, originOf, titleOf } from "./message-status";
import { ResendButton } from "./resend-button";

const DESCRIPTIONS = {
  mailbox: "Every email and text message. Emails are delivered only here, and reach nobody’s real inbox.",
  provider: "Every email and text message, and what became of it.",
};

const KINDS = { messages: "Messages", digests: "Team digests" };

export function MailboxScreen() {
  const trpc = useTRPC();
  const { href, atLeast } = useTenant();
  const mail = useOverview().data?.mail;
  const [status, setStatus] = useUrlChoice("status", MESSAGE_STATUSES);
  const [flowId, setFlowId] = useUrlState("flow");
  const [kind, setKind] = useUrlChoice("kind", KINDS);
  const digests = kind === "digests";
  const filter = digests ? { kind } : { flowId };
  const paging = usePaging({ status, ...filter });
  const live = { refetchInterval: REFRESH.list };
  const query = useQuery(trpc.messages.list.queryOptions({ status, ...filter, ...paging.input }, live));
  const counts = useQuery(trpc.messages.counts.queryOptions(filter, live)).data;
  const empty =
    status || flowId || digests ? (
      <EmptyState icon={Mail} title="No messages match">
        Choose another status, flow or kind of message.
      </EmptyState>
    ) : (
      <EmptyState icon={Mail} title="No messages yet">
        They appear as soon as a run reaches a step that sends one. Try a test purchase from Home.
      </EmptyState>
    );
  return (
    <Page
      title="Mailbox"
      description={DESCRIPTIONS[mail ?? "provider"]}
      actions={!!counts?.failed && !digests && atLeast("manager") && <ResendButton flowId={flowId} />}
    >
      <HeldMessages flowId={flowId} />
      <RunRetentionNotice />
      <FilterBar>
        <FilterChips
          label="Status"
          value={status}
          options={statusOptions(MESSAGE_STATUSES, counts)}
          onChange={setStatus}
        />
        <div className="flex w-full flex-wrap gap-2 sm:w-auto">
          {!digests && <FlowFilter value={flowId} onChange={setFlowId} />}
          <Choice
            label="Kind of message"
            options={KINDS}
            value={kind ?? "messages"}
            onChange={setKind}
            className="w-full sm:w-44"
          />
        </div>
      </FilterBar>
      <Card>
        <PagedList query={query} paging={paging} empty={empty}>
          {(messages) => (
            <Table
              label="Messages"
              rows={messages}
              columns={[
                {
                  header: "Message",
                  cell: (message) => (
                    <RowLink
                      href={href(`/mailbox/${message.id}`)}
                      detail={[message.to && `To ${message.to}`, message.reason].filter(Boolean).join(" · ")}
                    >
                      {titleOf(message)}
                    </RowLink>
                  ),
                },
                {
                  header: "Flow",
                  secondary: true,
                  cell: (message) => <span className="text-muted block max-w-64 truncate">{originOf(message)}</span>,
                },
                { header: "Status", cell: (message) => <StatusBadge {...messageStatusStyle(message)} /> },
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
