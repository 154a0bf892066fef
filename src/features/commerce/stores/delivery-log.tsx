import { useQuery } from "@tanstack/react-query";
import { Inbox } from "lucide-react";
import { StatusBadge } from "@/components/badge";
import { TextLink } from "@/components/button";
import { Card } from "@/components/card";
import { FilterChips, statusOptions } from "@/components/filter-chips";
import { EmptyState } from "@/components/states";
import { Time } from "@/components/time";
import { PagedList, usePaging } from "@/features/platform/api/paged-list";
import { REFRESH, useTRPC } from "@/features/platform/api/trpc";
import { useTenant } from "@/features/platform/tenant-context";
import { useUrlChoice } from "@/features/platform/use-url-state";
import { capitalise } from "@/flow/format-text";
import { OUTCOMES, type Store } from "./store";

const FILTERS = statusOptions(OUTCOMES).filter(({ value }) => value !== "ping");

export function DeliveryLog({ store: { id, topics } }: { store: Store }) {
  const { href } = useTenant();
  const [outcome, setOutcome] = useUrlChoice("outcome", OUTCOMES);
  const paging = usePaging({ outcome });
  const query = useQuery(
    useTRPC().stores.deliveries.queryOptions({ id, outcome, ...paging.input }, { refetchInterval: REFRESH.list }),
  );
  const titleOf = (topic: string) =>
    topics.find((known) => known.topic === topic)?.label ??
    (topic === "sync" ? "Read from the store" : capitalise(topic.replace(/[/._]/g, " ") || "A request"));
  const empty = (
    <EmptyState icon={Inbox} title={outcome ? "No deliveries match" : "Nothing has arrived yet"}>
      {outcome ? "Choose another outcome." : "Whatever the store sends appears here."}
    </EmptyState>
  );
  return (
    <Card title="Deliveries" description="What the store sent lately, and what became of it.">
      {(outcome || !!query.data?.total) && (
        <div className="border-b px-4 py-2.5">
          <FilterChips label="Outcome" value={outcome} options={FILTERS} onChange={setOutcome} />
        </div>
      )}
      <PagedList query={query} paging={paging} empty={empty}>
        {(deliveries) => (
          <ul aria-label="Deliveries" className="divide-y">
            {deliveries.map((delivery) => (
              <li key={delivery.id} className="grid gap-1 px-4 py-3 wrap-anywhere">
                <div className="flex items-start justify-between gap-3">
                  <p className="font-medium">{titleOf(delivery.topic)}</p>
                  <StatusBadge {...OUTCOMES[delivery.outcome]} />
                </div>
                <p className="text-sm">{delivery.reason}</p>
                <p className="text-muted flex gap-3 text-sm">
                  <Time value={delivery.receivedAt} />
                  {delivery.eventId && (
                    <TextLink prefetch={false} href={href(`/events/${delivery.eventId}`)}>
                      See the event
                    </TextLink>
                  )}
                </p>
              </li>
            ))}
          </ul>
        )}
      </PagedList>
    </Card>
  );
}
