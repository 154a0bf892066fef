import { isDeepStrictEqual } from "node:util";
import type { MessageContent } from "@/flow/facts";
import { foreignTagComplaints } from "@/flow/text/foreign-tags";
import { liquidReads } from "@/flow/text/liquid";
import { found, RequestError } from "@/server/platform";
import { ENGINE_LOCK, lock, type TemplateVersion, type TenantScope } from "@/server/platform/db";
import { type ActorScope, requestVersionApproval, templateAuthors, withdrawApprovals } from "@/server/tenancy";
import { contentOf } from "./get-template";
import { contentFrom, type TemplateDraft } from "./template-content";

type TemplateInput = TemplateDraft & { name: string };

export interface SavedTemplate {
  id: string;
  status: "live" | "in_review";
  approvalId?: string;
}

function checkSyntax(content: MessageContent): void {
  if (!content.body) {
    const message = "The body must not be empty.";
    throw new RequestError("BAD_REQUEST", message, [{ path: ["body"], message }]);
  }
  for (const field of ["subject", "body"] as const) {
    try {
      liquidReads(content[field]);
    } catch (error) {
      const message = `The ${field} cannot be read: ${error instanceof Error ? error.message : String(error)}.`;
      throw new RequestError("BAD_REQUEST", message, [{ path: [field], message }]);
    }
  }
}

function refuseForeignTags(content: MessageContent): void {
  const issues = (["subject", "body"] as const).flatMap((field) =>
    foreignTagComplaints(content[field]).map((complaint) => ({ path: [field], message: `The ${field} ${complaint}` })),
  );
  if (issues[0]) throw new RequestError("BAD_REQUEST", issues[0].message, issues);
}

export async function createTemplate(
  scope: ActorScope,
  input: TemplateInput,
  coauthorIds: string[] = [],
): Promise<SavedTemplate> {
  const { id } = await scope.tx.template.create({ data: { name: input.name, createdAt: scope.now } });
  return updateTemplate(scope, { id, ...input }, coauthorIds);
}

/**
 * Changed content creates a new version, which is used once approved. Until then, the last approved version is sent.
 */
export async function updateTemplate(
  scope: ActorScope,
  { id, name, ...draft }: TemplateInput & { id: string },
  coauthorIds: string[] = [],
): Promise<SavedTemplate> {
  const { tx, tenant, now } = scope;
  const content = await contentFrom(draft);
  const design = draft.design ?? undefined;
  checkSyntax(content);
  found((await tx.template.updateMany({ where: { id }, data: { name } })).count || null, "template");

  const latest = await tx.templateVersion.findFirst({
    where: { templateId: id },
    orderBy: { number: "desc" },
    include: { approvals: { where: { status: "pending" } } },
  });
  const unchanged = latest && isDeepStrictEqual([contentOf(latest), latest.design ?? undefined], [content, design]);
  if (unchanged && latest.approvedAt) return { id, status: "live" };
  if (unchanged && tenant.requireApproval && latest.approvals[0])
    return { id, status: "in_review", approvalId: latest.approvals[0].id };

  refuseForeignTags(content);
  await withdrawApprovals(scope, { templateVersion: { templateId: id } });
  const number = (latest?.number ?? 0) + 1;
  const version = await tx.templateVersion.create({
    data: { tenantId: tenant.id, templateId: id, number, ...content, design, createdAt: now },
  });
  if (!tenant.requireApproval) {
    await approveTemplateVersion(scope, version);
    return { id, status: "live" };
  }
  const approvalId = await requestVersionApproval(scope, {
    kind: "template",
    title: `${name}, version ${number}`,
    templateVersionId: version.id,
    authorIds: [...coauthorIds, ...(await templateAuthors(scope, id))],
  });
  return { id, status: "in_review", approvalId };
}

/** Approves the version. Messages held on this template are rendered again, and sent if they now can be. */
export async function approveTemplateVersion(scope: TenantScope, { id, templateId }: TemplateVersion): Promise<void> {
  // Without the lock, a run being advanced could hold its message just after the held messages were released.
  await lock(scope, ENGINE_LOCK);
  await scope.tx.templateVersion.updateMany({ where: { id }, data: { approvedAt: scope.now } });
  const woken = await scope.tx.$executeRaw`
    UPDATE outbox o SET "dueAt" = ${scope.now} FROM messages m
    WHERE m.id = o.id AND m.status = 'held' AND m.source #>> '{words,templateId}' = ${templateId}`;
  if (woken > 0) scope.wake({ job: "deliver-messages" });
}
