import { useQuery } from "@tanstack/react-query";
import { Users } from "lucide-react";
import { TextLink } from "@/components/button";
import { Dialog } from "@/components/dialog";
import { EmptyState } from "@/components/states";
import { type Column, Table } from "@/components/table";
import { Time } from "@/components/time";
import { ContactLink } from "@/features/audience/contacts/contact-link";
import { PagedList, usePaging } from "@/features/platform/api/paged-list";
import { type Outputs, useTRPC } from "@/features/platform/api/trpc";
import { RunRetentionNotice } from "@/features/platform/removed";
import { useTenant } from "@/features/platform/tenant-context";
import { formatMoney } from "@/flow/money";
import { ExportButton } from "./export-button";
import type { PeopleFilter } from "./report";

type Person = Outputs["reports"]["people"]["items"][number];

export interface PeopleQuery {
  title: string;
  description: string;
  filter: PeopleFilter;
}

const WHO: Column<Person> = {
  header: "Person",
  cell({ contactId, name, address, subject, orderId }) {
    const label = name ?? address ?? "No contact";
    return (
      <>
        {contactId ? <ContactLink id={contactId}>{label}</ContactLink> : label}
        <div className="text-muted mt-0.5 text-sm">
          {[name && address, orderId ? `Order ${orderId}` : subject].filter(Boolean).join(" · ")}
        </div>
      </>
    );
  },
};
const REVENUE: Column<Person> = {
  header: "Revenue",
  alignEnd: true,
  cell: ({ revenue }) => revenue && formatMoney(revenue.amount, revenue.currency),
};
const WHEN: Column<Person> = { header: "When", secondary: true, cell: ({ at }) => <Time value={at} /> };

export function PeopleDialog({ title, description, filter, onClose }: PeopleQuery & { onClose: () => void }) {
  const { href, atLeast } = useTenant();
  const paging = usePaging(filter, 10);
  const query = useQuery(useTRPC().reports.people.queryOptions({ ...filter, ...paging.input }));
  const source: Column<Person> = {
    header: "Details",
    hideHeader: true,
    secondary: filter.metric === "converted",
    alignEnd: true,
    cell: ({ messageId, runId }) => (
      <TextLink href={href(messageId ? `/mailbox/${messageId}` : `/runs/${runId}`)}>
        {messageId ? "Message" : "Run"}
      </TextLink>
    ),
  };
  return (
    <Dialog wide title={title} description={description} onClose={onClose}>
      <RunRetentionNotice />
      <div className="overflow-hidden rounded-xl border">
        <PagedList query={query} paging={paging} empty={<EmptyState icon={Users} title="Nobody so far" />}>
          {(people) => (
            <Table
              label="People"
              rows={people}
              columns={[WHO, ...(people.some(({ revenue }) => revenue) ? [REVENUE] : []), WHEN, source]}
            />
          )}
        </PagedList>
      </div>
      {atLeast("marketer") && !!query.data?.total && (
        <div className="flex justify-end">
          <ExportButton table="people" filter={filter} />
        </div>
      )}
    </Dialog>
  );
}
