import { isDeepStrictEqual } from "node:util";
import { v7 as newId } from "uuid";
import { formatList } from "@/flow/format-text";
import type { SegmentFacts } from "@/flow/rules/evaluate-rule";
import { found, RequestError } from "@/server/platform";
import { lock, type TenantScope } from "@/server/platform/db";
import type { ActorScope } from "@/server/tenancy";
import { findSegmentUses } from "./get-segment";
import { loadSegments, SEGMENTS_LOCK, segmentsUsedBy, withDependants } from "./load-segments";
import { reportRuleChange } from "./report-rule-change";
import { matchingContacts } from "./rule-to-sql";
import { storedRule } from "./sealed-rules";

const MAX_SEGMENTS = 500;

export async function createSegment(scope: TenantScope, { name, rule }: SegmentFacts): Promise<{ id: string }> {
  const { tx, now } = scope;
  await lock(scope, SEGMENTS_LOCK);
  const segments = await loadSegments(scope);
  if (segments.size >= MAX_SEGMENTS)
    throw new RequestError("CONFLICT", `A tenant can have ${MAX_SEGMENTS} segments at most.`);
  // Compile the rule only to validate it: this throws if a segment cannot use it.
  matchingContacts(scope, rule, { segments });
  scope.wake({ job: "refresh-segments" });
  const id = newId();
  return tx.segment.create({
    data: { id, name, ...storedRule(scope, id, rule), createdAt: now, dueAt: now },
    select: { id: true },
  });
}

/** Contacts who enter or leave because the rule changed start no flows, unless `startFlows` is set. */
export async function updateSegment(
  scope: ActorScope,
  { id, name, rule, startFlows = false }: SegmentFacts & { id: string; startFlows?: boolean },
): Promise<{ id: string }> {
  const { tx, now } = scope;
  await lock(scope, SEGMENTS_LOCK);
  const segments = await loadSegments(scope);
  const before = found(segments.get(id), "segment");
  if (segmentsUsedBy([rule], segments).has(id)) {
    const message = "A segment cannot depend on itself, directly or through other segments.";
    throw new RequestError("BAD_REQUEST", message, [{ path: ["rule"], message }]);
  }
  segments.set(id, { name, rule });
  const affected = withDependants(id, segments);
  for (const segment of affected) matchingContacts(scope, found(segments.get(segment), "segment").rule, { segments });

  await tx.segment.updateMany({ where: { id }, data: { name, ...storedRule(scope, id, rule) } });
  if (isDeepStrictEqual(before.rule, rule)) return { id };
  await tx.setAside.deleteMany({ where: { job: "refresh-segments", subject: { in: affected } } });
  await reportRuleChange(scope, id, before, { name, rule });
  await tx.segment.updateMany({
    where: { id: { in: affected } },
    data: { dueAt: now, cursor: null, settling: startFlows ? undefined : true },
  });
  scope.wake({ job: "refresh-segments" });
  return { id };
}

export async function deleteSegment(scope: TenantScope, { id }: { id: string }): Promise<{ id: string }> {
  await lock(scope, SEGMENTS_LOCK);
  const { flows, segments } = await findSegmentUses(scope, id);
  const users = [...flows.filter((flow) => flow.live), ...segments].map(({ name }) => `“${name}”`);
  if (users.length > 0) throw new RequestError("CONFLICT", `It is used by ${formatList(users, "and")}.`);
  await scope.tx.segment.deleteMany({ where: { id } });
  return { id };
}
