import { ButtonLink } from "@/components/button";
import { Card } from "@/components/card";
import { formatNumber } from "@/components/format";
import { Notice } from "@/components/notice";
import { ProgressBar } from "@/components/progress-bar";
import { useTenant } from "@/features/platform/tenant-context";
import { type Import, IMPORT_KINDS } from "./import";
import { PeopleCard } from "./people-card";
import { RefusedRows } from "./refused-rows";

export function ImportOutcome(job: Import) {
  const { href } = useTenant();
  const { status, kind, imported, rejected, created, progress, message, notes, people } = job;
  const figures = [
    { label: "Rows imported", value: imported },
    { label: `New ${IMPORT_KINDS[kind].noun}s`, value: created },
    { label: "Rows refused", value: rejected },
  ];
  const again = <ButtonLink href={href(`/imports?kind=${kind}`)}>Import another file</ButtonLink>;
  return (
    <>
      {status === "running" && (
        <Card className="grid gap-3 p-4">
          <ProgressBar label="Importing" share={progress} />
          <p className="text-muted text-sm">You can leave this page. The import carries on.</p>
        </Card>
      )}
      {status === "failed" && (
        <Notice tone="rose" role="alert" title="The import stopped" action={again}>
          {message}
        </Notice>
      )}
      {status === "done" && (
        <Notice
          tone={imported > 0 ? "green" : "amber"}
          role="status"
          title={imported > 0 ? "The import is done" : "No row could be imported"}
          action={
            <>
              {again}
              <ButtonLink href={href("/contacts")}>See contacts</ButtonLink>
            </>
          }
        >
          {message}
        </Notice>
      )}
      {(status !== "failed" || imported + rejected > 0) && (
        <dl className="grid gap-3 sm:grid-cols-3">
          {figures.map(({ label, value }) => (
            <div key={label} className="bg-surface shadow-card rounded-xl border px-4 py-3">
              <dt className="text-muted text-sm">{label}</dt>
              <dd className="mt-0.5 text-2xl font-semibold tracking-tight tabular-nums">{formatNumber(value)}</dd>
            </div>
          ))}
        </dl>
      )}
      {people && imported > 0 && <PeopleCard {...people} />}
      {notes.length > 0 && (
        <Card title="How the file was read">
          <ul className="divide-y">
            {notes.map((note) => (
              <li key={note} className="px-4 py-2.5 wrap-anywhere">
                {note}
              </li>
            ))}
          </ul>
        </Card>
      )}
      {rejected > 0 && <RefusedRows {...job} />}
    </>
  );
}
