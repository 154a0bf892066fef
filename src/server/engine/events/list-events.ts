import { CONTACT_BRIEF, type ContactBrief } from "@/server/audience";
import { found } from "@/server/platform";
import {
  type Event,
  type EventStatus,
  page,
  type Page,
  type PageInput,
  sumTallies,
  type TenantScope,
} from "@/server/platform/db";

type ListedEvent = Omit<Event, "payload"> & { contact: ContactBrief | null };

export async function listEvents(
  scope: TenantScope,
  input: PageInput & { status?: EventStatus; contactId?: string },
): Promise<Page<ListedEvent>> {
  const { tx } = scope;
  const where = { status: input.status, contactId: input.contactId };
  const events = await page(
    input,
    () => (input.contactId ? tx.event.count({ where }) : sumTallies(scope, "events", { state: input.status })),
    (window) => tx.event.findMany({ ...window, where: { ...window.where, ...where }, omit: { payload: true } }),
  );
  const ids = events.items.flatMap((event) => event.contactId ?? []);
  const contacts = new Map(
    (await tx.contact.findMany({ where: { id: { in: ids } }, ...CONTACT_BRIEF })).map((contact) => [
      contact.id,
      contact,
    ]),
  );
  return {
    ...events,
    items: events.items.map((event) => ({ ...event, contact: contacts.get(event.contactId ?? "") ?? null })),
  };
}

interface FlowEntry {
  flowId: string;
  flowName: string;
  runId: string | null;
  reason: string;
}

/** An event, with the run it started or the refusal it got in each flow that it triggers. */
export async function getEvent(
  { tx }: TenantScope,
  { id }: { id: string },
): Promise<ListedEvent & { payload: unknown; entries: FlowEntry[] }> {
  const event = found(await tx.event.findFirst({ where: { id } }), "event");
  const contact = event.contactId
    ? await tx.contact.findFirst({ where: { id: event.contactId }, ...CONTACT_BRIEF })
    : null;
  const entries = await tx.$queryRaw<FlowEntry[]>`
    SELECT e.*, f.name AS "flowName" FROM (
      SELECT "flowId", id AS "runId", 'Entered.' AS reason FROM runs WHERE "eventId" = ${id}::uuid
      UNION ALL SELECT "flowId", NULL, 'Entered. Retention has since removed the run.' FROM removed_runs WHERE "eventId" = ${id}::uuid
      UNION ALL SELECT "flowId", NULL, reason FROM refused_entries WHERE "eventId" = ${id}::uuid
    ) e JOIN flows f ON f.id = e."flowId" ORDER BY e."runId" IS NULL, f.id`;
  return { ...event, contact, entries };
}
