import { useQuery } from "@tanstack/react-query";
import { Disclosure } from "@/components/disclosure";
import { Time } from "@/components/time";
import { PagedList, usePaging } from "@/features/platform/api/paged-list";
import { type Outputs, useTRPC } from "@/features/platform/api/trpc";
import { capitalise } from "@/flow/format-text";

type ConsentRecord = Outputs["contacts"]["consent"]["items"][number];

function describe({ kind, channel, topic }: ConsentRecord): string {
  const what = topic ? `“${topic}”` : channel === "sms" ? "texts" : "email";
  return {
    subscribed: `Subscribed to ${what}`,
    unsubscribed: `Unsubscribed from ${what}`,
    "never-subscribed": `Had not subscribed to ${what}`,
    complained: "Reported a message as spam",
    unblocked: "The spam report was lifted",
  }[kind];
}

export function ConsentHistory({ id }: { id: string }) {
  const paging = usePaging({ id }, 10);
  const query = useQuery(useTRPC().contacts.consent.queryOptions({ id, ...paging.input }));
  return (
    <div className="p-4">
      <Disclosure summary="History">
        <PagedList
          query={query}
          paging={paging}
          empty={<p className="text-muted text-sm">They have said neither yes nor no.</p>}
        >
          {(records) => (
            <ol aria-label="Consent history" className="grid gap-3 pb-2 text-sm wrap-anywhere">
              {records.map((record) => (
                <li key={record.id}>
                  <p className="font-medium">{describe(record)}</p>
                  <p className="text-muted">{record.address}</p>
                  <p className="text-muted">
                    <Time exact value={record.at} /> · {capitalise(record.source)}
                  </p>
                </li>
              ))}
            </ol>
          )}
        </PagedList>
      </Disclosure>
    </div>
  );
}
