import { isDeepStrictEqual } from "node:util";
import { v7 as newId } from "uuid";
import { pluralise } from "@/flow/format-text";
import type { Issue } from "@/flow/validation/inspection";
import { RequestError } from "@/server/platform";
import { asJson, type FlowVersion, type TenantScope } from "@/server/platform/db";
import { type ActorScope, refuseRestrictedUse, requestVersionApproval, withdrawApprovals } from "@/server/tenancy";
import { scheduleTriggers } from "../triggers/schedule-triggers";
import { findWarnings } from "./find-warnings";
import { inspectDefinition } from "./inspect-definition";
import { recordFlowChange } from "./record-flow-change";
import { lockDraft, lockFlow, readDefinition } from "./save-flow";
import { definitionOf, draftOf, storedDefinition } from "./sealed-definitions";
import { moveWaitingRuns } from "./waiting-runs";

export interface PublishResult {
  status: "live" | "in_review";
  version: number;
  approvalId?: string;
  /** See `findWarnings`. Absent if there are none. */
  warnings?: Issue[];
}

/** Saves the draft as an immutable version, which goes live at once or when a manager approves it. Idempotent. */
export async function publishFlow(
  scope: ActorScope,
  { id, revision, moveWaiting = false }: { id: string; revision?: number; moveWaiting?: boolean },
): Promise<PublishResult> {
  const { tx, tenant, now, actor } = scope;
  const flow = await lockDraft(scope, id, revision);
  const { definition, issues } = await inspectDefinition(scope, draftOf(scope, flow));
  if (issues.length > 0)
    throw new RequestError(
      "BAD_REQUEST",
      `The flow has ${pluralise(issues.length, "problem")} to mend before it can be published.`,
      issues,
    );
  await refuseRestrictedUse(scope, definition.nodes);

  const all = await findWarnings(scope, definition);
  const warnings = all.length > 0 ? all : undefined;
  const frozen = asJson(definition);
  const pending = await tx.approval.findFirst({
    where: { flowId: id, kind: "flow", status: "pending" },
    include: { flowVersion: true },
  });
  if (
    tenant.requireApproval &&
    pending?.flowVersion?.moveWaiting === moveWaiting &&
    isDeepStrictEqual(definitionOf(scope, pending.flowVersion), frozen)
  )
    return { status: "in_review", version: pending.flowVersion.number, approvalId: pending.id, warnings };
  await withdrawApprovals(scope, { flowId: id, kind: "flow" });

  const live = flow.liveVersionId ? await tx.flowVersion.findFirst({ where: { id: flow.liveVersionId } }) : null;
  if (live && isDeepStrictEqual(definitionOf(scope, live), frozen))
    return { status: "live", version: live.number, warnings };

  const number = (await tx.flowVersion.count({ where: { flowId: id } })) + 1;
  const versionId = newId();
  const version = await tx.flowVersion.create({
    data: {
      id: versionId,
      tenantId: tenant.id,
      flowId: id,
      number,
      ...storedDefinition(scope, versionId, definition),
      createdAt: now,
      createdBy: actor.name,
      moveWaiting,
    },
  });
  if (!tenant.requireApproval) {
    await makeLive(scope, version);
    return { status: "live", version: number, warnings };
  }
  const approvalId = await requestVersionApproval(scope, {
    kind: "flow",
    title: `${flow.name}, version ${number}`,
    flowId: id,
    flowVersionId: version.id,
    authorIds: flow.editorIds,
  });
  return { status: "in_review", version: number, approvalId, warnings };
}

/** New runs start on this version. Unfinished runs stay on their own, unless the version has `moveWaiting` set. */
export async function makeLive(scope: TenantScope, version: FlowVersion): Promise<void> {
  const draft = draftOf(scope, await lockFlow(scope, version.flowId));
  // Keep `editorIds` if the draft has changed since this version was published: it still holds their unapproved work.
  const isDraft = isDeepStrictEqual(asJson(readDefinition(scope, draft)), definitionOf(scope, version));
  await scope.tx.flow.updateMany({
    where: { id: version.flowId },
    data: { liveVersionId: version.id, editorIds: isDraft ? [] : undefined },
  });
  await recordFlowChange(scope, version.flowId);
  await scheduleTriggers(scope, version.flowId);
  if (version.moveWaiting) await moveWaitingRuns(scope, version);
}
