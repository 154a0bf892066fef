import { Badge } from "@/components/badge";
import { RowLink, Table } from "@/components/table";
import { Time } from "@/components/time";
import type { Outputs } from "@/features/platform/api/trpc";
import { useTenant } from "@/features/platform/tenant-context";
import { CATEGORIES, type Category } from "./categories";

type Entry = Outputs["audit"]["list"]["items"][number];

const PAGES: Record<string, string> = {
  flow: "flows/:id",
  template: "templates/:id",
  coupon: "coupons/:id",
  segment: "segments/:id",
  contact: "contacts/:id",
  run: "runs/:id",
  message: "mailbox/:id",
  approval: "approvals/:id",
  import: "imports/:id",
  store: "stores/:id",
  connection: "connections",
  key: "keys",
  field: "contacts/fields",
  topic: "settings/topics",
  form: "settings/forms",
  domain: "settings/sending",
};

function Summary({ summary, action, subjectType, subjectId, actor, at }: Entry) {
  const { tenant } = useTenant();
  const page = subjectType && !/\.(delete|remove)$/.test(action) && PAGES[subjectType];
  return (
    <>
      {page && subjectId ? (
        <RowLink href={`/t/${tenant.id}/${page.replace(":id", subjectId)}`}>{summary}</RowLink>
      ) : (
        summary
      )}
      <div className="text-muted mt-0.5 text-sm">
        {actor} · <Time value={at} exact />
      </div>
    </>
  );
}

export function AuditTable({ entries }: { entries: Entry[] }) {
  return (
    <Table
      label="Audit log"
      rows={entries}
      columns={[
        { header: "What happened", cell: (entry) => <Summary {...entry} /> },
        {
          header: "Category",
          secondary: true,
          cell: ({ category }) => {
            const { badge, tone } = CATEGORIES[category as Category];
            return <Badge tone={tone}>{badge}</Badge>;
          },
        },
      ]}
    />
  );
}
