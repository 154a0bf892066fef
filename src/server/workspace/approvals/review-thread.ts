import { found, RequestError } from "@/server/platform";
import type { Approval, ApprovalStatus, FlowVersion, Prisma, TemplateVersion, TenantScope } from "@/server/platform/db";
import { type ActorScope, messagingOf } from "@/server/tenancy";
import { isSameBrand, proposalOf } from "./propose-brand";

const MAX_COMMENTS = 200;

export const THREAD_ENTRY_KINDS = ["submitted", "commented", "approved", "rejected"] as const;

interface ThreadEntry {
  kind: (typeof THREAD_ENTRY_KINDS)[number];
  approvalId: string;
  version: number | null;
  author: string;
  body: string | null;
  at: Date;
}

export type Review = Approval & { flowVersion: FlowVersion | null; templateVersion: TemplateVersion | null };

/** A request about a flow, a template, the brand or a coupon. */
export async function findReview({ tx }: TenantScope, id: string): Promise<Review> {
  const review = await tx.approval.findFirst({
    where: { id, kind: { not: "step" } },
    include: { flowVersion: true, templateVersion: true },
  });
  return found(review, "review");
}

interface Subject {
  flowId?: string | null;
  templateId?: string;
}

/** The filter for requests about a flow or a template, or about the brand if neither is given. */
function subjectFilter({ flowId, templateId }: Subject): Prisma.ApprovalWhereInput {
  if (flowId) return { kind: "flow", flowId };
  return templateId ? { templateVersion: { templateId } } : { kind: "brand" };
}

/**
 * A thread covers the submissions of one flow, template or brand since its previous approval, up to the next approval.
 */
export async function getThread(
  scope: TenantScope,
  { id }: { id: string },
): Promise<{ entries: ThreadEntry[]; latestId: string; templateId: string | null }> {
  const { tx } = scope;
  const { kind, flowId, templateVersion } = await findReview(scope, id);
  // An offer never changes, so it is submitted once.
  const subject =
    kind === "coupon" ? { AND: { id } } : subjectFilter({ flowId, templateId: templateVersion?.templateId });
  const approved = { ...subject, status: "approved" } as const;
  const previous = await tx.approval.findFirst({ where: { ...approved, id: { lt: id } }, orderBy: { id: "desc" } });
  const last = await tx.approval.findFirst({ where: { ...approved, id: { gte: id } }, orderBy: { id: "asc" } });
  const number = { select: { number: true } };
  const requests = await tx.approval.findMany({
    where: { ...subject, id: { gt: previous?.id, lte: last?.id } },
    orderBy: { id: "asc" },
    include: { comments: { orderBy: { id: "asc" } }, flowVersion: number, templateVersion: number },
  });

  const entries = requests.flatMap((request) => {
    const { status, decidedAt, decidedBy, comment } = request;
    const of = { approvalId: request.id, version: (request.flowVersion ?? request.templateVersion)?.number ?? null };
    const own: ThreadEntry[] = [
      { ...of, kind: "submitted", author: request.requestedBy ?? "Someone", body: null, at: request.createdAt },
    ];
    if (decidedAt && decidedBy && (status === "approved" || status === "rejected"))
      own.push({ ...of, kind: status, author: decidedBy, body: comment, at: decidedAt });
    for (const { author, body, createdAt } of request.comments)
      own.push({ ...of, kind: "commented", author, body, at: createdAt });
    return own;
  });
  return {
    entries: entries.sort((one, other) => one.at.getTime() - other.at.getTime()),
    latestId: requests.at(-1)?.id ?? id,
    templateId: templateVersion?.templateId ?? null,
  };
}

export async function addComment(
  scope: ActorScope,
  { id, body }: { id: string; body: string },
): Promise<{ id: string }> {
  const { tx, tenant, now, actor } = scope;
  await findReview(scope, id);
  if ((await tx.approvalComment.count({ where: { approvalId: id } })) >= MAX_COMMENTS)
    throw new RequestError("CONFLICT", `A request can have ${MAX_COMMENTS} comments at most.`);
  return tx.approvalComment.create({
    data: { tenantId: tenant.id, approvalId: id, author: actor.name, body, createdAt: now },
    select: { id: true },
  });
}

interface OpenReview extends Pick<Approval, "id" | "decidedBy" | "comment"> {
  status: ApprovalStatus;
  brand: ReturnType<typeof proposalOf>["brand"] | null;
}

/**
 * The subject's latest request, if it is pending, or was rejected and nothing has been submitted or gone live since.
 */
export async function findOpenReview(
  { tx, tenant }: TenantScope,
  subject: Subject,
): Promise<{ review: OpenReview | null }> {
  const last = await tx.approval.findFirst({
    where: subjectFilter(subject),
    orderBy: { id: "desc" },
    include: { flowVersion: { select: { number: true } }, templateVersion: { select: { number: true } } },
  });
  if (last?.status !== "pending" && last?.status !== "rejected") return { review: null };
  const { flowId, templateId } = subject;
  const number = { gt: (last.flowVersion ?? last.templateVersion)?.number };
  if (flowId && (await tx.flowVersion.count({ where: { flowId, number } }))) return { review: null };
  if (templateId && (await tx.templateVersion.count({ where: { templateId, number } }))) return { review: null };
  const proposal = last.kind === "brand" ? proposalOf(last) : null;
  if (proposal && !isSameBrand(proposal.replaces, messagingOf(tenant).brand)) return { review: null };
  return { review: { ...last, brand: proposal?.brand ?? null } };
}
