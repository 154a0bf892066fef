import { useQuery } from "@tanstack/react-query";
import { Users } from "lucide-react";
import { TextLink } from "@/components/button";
import { Dialog } from "@/components/dialog";
import { formatNumber } from "@/components/format";
import { EmptyState } from "@/components/states";
import { type Column, Table } from "@/components/table";
import { Time } from "@/components/time";
import { ContactLink } from "@/features/audience/contacts/contact-link";
import { contactName } from "@/features/audience/contacts/contact-name";
import { PagedList, usePaging } from "@/features/platform/api/paged-list";
import { type Outputs, useTRPC } from "@/features/platform/api/trpc";
import { RunRetentionNotice } from "@/features/platform/removed";
import { useTenant } from "@/features/platform/tenant-context";

export type Reason = Outputs["why"]["totals"]["groups"][number]["reasons"][number];
type Person = Outputs["why"]["people"]["items"][number];

interface ReasonDialogProps {
  period: { id: string; from: string; to: string };
  reason: Reason;
  onClose: () => void;
}

function SourceLink({ person: { messageId, runId, eventId } }: { person: Person }) {
  const { href } = useTenant();
  if (messageId) return <TextLink href={href(`/mailbox/${messageId}`)}>Message</TextLink>;
  return <TextLink href={href(runId ? `/runs/${runId}` : `/events/${eventId}`)}>{runId ? "Run" : "Event"}</TextLink>;
}

const COLUMNS: Column<Person>[] = [
  {
    header: "Person",
    cell: ({ contact, reason }) => (
      <>
        {contact ? <ContactLink id={contact.id}>{contactName(contact)}</ContactLink> : "No contact"}
        {reason && <div className="text-muted mt-0.5 text-sm">{reason}</div>}
      </>
    ),
  },
  { header: "When", secondary: true, cell: ({ at }) => <Time value={at} /> },
  { header: "Details", hideHeader: true, alignEnd: true, cell: (person) => <SourceLink person={person} /> },
];

export function ReasonDialog({ period, reason: { code, label, count, pruned }, onClose }: ReasonDialogProps) {
  const paging = usePaging({}, 10);
  const query = useQuery(useTRPC().why.people.queryOptions({ ...period, code, ...paging.input }));
  const unlisted = pruned ? ` Of these, ${formatNumber(pruned)} older repeats are counted but no longer listed.` : "";
  return (
    <Dialog wide title={label} description={`${formatNumber(count)} in this period.${unlisted}`} onClose={onClose}>
      <RunRetentionNotice />
      <div className="overflow-hidden rounded-xl border">
        <PagedList query={query} paging={paging} empty={<EmptyState icon={Users} title="Nobody to list" />}>
          {(people) => <Table label="People" rows={people} columns={COLUMNS} />}
        </PagedList>
      </div>
    </Dialog>
  );
}
