import { Card } from "@/components/card";
import { formatNumber } from "@/components/format";
import { Table } from "@/components/table";
import { pluralise } from "@/flow/format-text";
import type { Import } from "./import";

export function PeopleCard({ mailable, withoutConsent, notMailable }: NonNullable<Import["people"]>) {
  const total = notMailable.reduce((sum, { count }) => sum + count, mailable);
  return (
    <Card
      title={`${formatNumber(mailable)} of ${pluralise(total, "contact")} can get marketing email`}
      description={
        withoutConsent > 0
          ? `That includes ${formatNumber(withoutConsent)} with no consent on record, as your consent setting allows.`
          : undefined
      }
    >
      {notMailable.length > 0 && (
        <Table
          label="Who cannot be emailed"
          rows={notMailable.map((row) => ({ ...row, id: row.reason }))}
          columns={[
            { header: "Why the rest cannot", cell: ({ reason }) => reason },
            { header: "Contacts", alignEnd: true, cell: ({ count }) => formatNumber(count) },
          ]}
        />
      )}
    </Card>
  );
}
