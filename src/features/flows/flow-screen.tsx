"use client";

import { useQuery } from "@tanstack/react-query";
import { useMemo, useState } from "react";
import { StatusBadge } from "@/components/badge";
import { ButtonLink } from "@/components/button";
import { Card } from "@/components/card";
import { FilterChips } from "@/components/filter-chips";
import { Page } from "@/components/page";
import { Stats } from "@/components/stat";
import { LoadedPage } from "@/features/api/loaded";
import { REFRESH, useTRPC } from "@/features/api/trpc";
import { FlowPicture } from "@/features/canvas/flow-picture";
import { RunList } from "@/features/runs/run-list";
import { useTenant } from "@/features/shell/tenant-context";
import { TriggersCard } from "@/features/triggers/triggers-card";
import { FlowActions } from "./flow-actions";
import { FlowNotices } from "./flow-notices";
import { FLOW_STATUSES, type Flow } from "./flow-status";

const VIEWS = [
  { value: "live", label: "Published" },
  { value: "draft", label: "Draft" },
];

function PictureCard({ flow }: { flow: Flow }) {
  const [view, setView] = useState("live");
  const live = view === "live" || !flow.hasUnpublishedChanges ? flow.live : null;
  const { data } = useQuery(
    useTRPC().flows.counts.queryOptions({ id: flow.id }, { enabled: !!live, refetchInterval: REFRESH.list }),
  );
  const counts = useMemo(() => new Map(data?.nodes.map((node) => [node.nodeId, node])), [data]);
  const { definition, cards } = live ?? flow;
  return (
    <Card
      title={live ? `Version ${live.version}` : "Draft"}
      action={
        flow.live &&
        flow.hasUnpublishedChanges && (
          <FilterChips label="Version shown" value={view} options={VIEWS} onChange={setView} />
        )
      }
    >
      <FlowPicture definition={definition} cards={cards} counts={live ? counts : undefined} />
    </Card>
  );
}

export function FlowScreen({ id }: { id: string }) {
  const { href, atLeast } = useTenant();
  const query = useQuery(useTRPC().flows.get.queryOptions({ id }, { refetchInterval: REFRESH.list }));
  const back = { href: href("/flows"), label: "Flows" };
  const runs = href(`/runs?flow=${id}`);
  return (
    <LoadedPage title="Flow" back={back} query={query}>
      {(flow) => (
        <Page
          title={flow.name}
          back={back}
          badge={<StatusBadge {...FLOW_STATUSES[flow.status]} />}
          description={flow.trigger}
          actions={atLeast("marketer") && <FlowActions flow={flow} />}
        >
          <FlowNotices flow={flow} />
          {flow.live && (
            <Stats
              stats={[
                { label: "Entered", value: flow.entered, href: runs },
                { label: "Inside now", value: flow.active, href: `${runs}&status=waiting` },
                { label: "Emails sent", value: flow.sent, href: href(`/mailbox?flow=${id}&status=sent`) },
                { label: "Failed", value: flow.failed, href: `${runs}&status=failed` },
              ]}
            />
          )}
          {flow.live && atLeast("marketer") && <TriggersCard flow={flow} live={flow.live} />}
          <PictureCard flow={flow} />
          {flow.live && (
            <Card
              title="Latest runs"
              action={
                <ButtonLink variant="ghost" size="sm" href={runs}>
                  All runs
                </ButtonLink>
              }
            >
              <RunList filter={{ flowId: id }} pageSize={8} />
            </Card>
          )}
        </Page>
      )}
    </LoadedPage>
  );
}
