import { v7 as newId } from "uuid";
import { SEGMENT_EVENTS } from "@/flow/facts";
import { claimMembershipWork, type MembershipChange, refreshMembership } from "@/server/audience";
import { type App, isolatingFaults, setAside } from "@/server/platform";
import { insertRows, inTenant, type TenantScope, unlessSuspended } from "@/server/platform/db";
import { dayOf, raiseNotice } from "@/server/tenancy";
import { loadLiveFlows } from "../flows/load-programs";

/** Updates a slice of segment membership. Entering or leaving becomes an event only if a live flow listens for it. */
export function refreshSegments(app: App, tenantId: string): Promise<number> {
  return isolatingFaults<string>(
    1,
    (_limit, claimed) => unlessSuspended(app, tenantId, 0, (scope) => refreshSlice(scope, claimed)),
    (id, error) => inTenant(app, tenantId, (scope) => setSegmentAside(scope, id, error)),
  );
}

async function setSegmentAside(scope: TenantScope, id: string, error: unknown): Promise<void> {
  const { tx, now } = scope;
  const { cause, retryAt } = await setAside(scope, "refresh-segments", id, error);
  await tx.segment.updateMany({ where: { id }, data: { dueAt: retryAt, cursor: null } });
  const segment = await tx.segment.findFirst({ where: { id }, select: { name: true } });
  if (!segment) return;
  await raiseNotice(scope, {
    key: `set-aside:${id}:${dayOf(now)}`,
    role: "manager",
    title: `The segment “${segment.name}” could not be brought up to date`,
    body: `${cause} It will be tried again, at once if you change its rule.`,
    path: `/segments/${id}`,
  });
}

async function refreshSlice(scope: TenantScope, claimed: (segmentId: string | undefined) => void): Promise<number> {
  const work = await claimMembershipWork(scope, claimed);
  if (!work) return 0;

  const specs = (await loadLiveFlows(scope)).flatMap(({ program }) => program.triggers.map(({ spec }) => spec));
  const watched = new Set(
    specs.flatMap((spec) => (spec.on === "event" && spec.segmentId ? [`${spec.name} ${spec.segmentId}`] : [])),
  );
  for await (const changes of refreshMembership(scope, work))
    await emitSegmentEvents(
      scope,
      changes.filter(({ segment, change }) => watched.has(`${SEGMENT_EVENTS[change]} ${segment.id}`)),
    );
  return work.stale.length + (work.due ? 1 : 0);
}

async function emitSegmentEvents(scope: TenantScope, changes: MembershipChange[]): Promise<void> {
  const events = changes.map(({ segment, contactId, change, lineage }) => ({
    id: newId(),
    type: "track",
    name: SEGMENT_EVENTS[change],
    payload: { event: SEGMENT_EVENTS[change], properties: { segmentId: segment.id, segment: segment.name } },
    status: "pending",
    source: "segment",
    contactId,
    lineage,
    occurredAt: scope.now,
    receivedAt: scope.now,
  }));
  if ((await insertRows(scope.tx, "events", events)) > 0) scope.wake({ job: "process-events" });
}
