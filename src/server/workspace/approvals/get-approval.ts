import type { MessageContent } from "@/flow/facts";
import { CONTACT_BRIEF, type ContactBrief } from "@/server/audience";
import { contentOf } from "@/server/content";
import { definitionOf, type FlowDiagramData, inspectDefinition } from "@/server/engine";
import { found } from "@/server/platform";
import {
  type Approval,
  type ApprovalKind,
  type ApprovalStatus,
  mapPage,
  page,
  type Page,
  type PageInput,
  type TenantScope,
} from "@/server/platform/db";
import type { ActorScope } from "@/server/tenancy";
import { whyCannotDecide } from "./decide-approval";

const RELATED = { flow: { select: { name: true } }, run: { select: { contact: CONTACT_BRIEF } } } as const;

type ApprovalListItem = Approval & { flowName: string | null; contact: ContactBrief | null };

function flatten({
  flow,
  run,
  ...approval
}: Approval & { flow: { name: string } | null; run: { contact: ContactBrief | null } | null }): ApprovalListItem {
  return { ...approval, flowName: flow?.name ?? null, contact: run?.contact ?? null };
}

export async function listApprovals(
  { tx }: TenantScope,
  input: PageInput & { status?: ApprovalStatus; kind?: ApprovalKind },
): Promise<Page<ApprovalListItem>> {
  const where = { status: input.status, kind: input.kind };
  const approvals = await page(
    input,
    () => tx.approval.count({ where }),
    (window) => tx.approval.findMany({ ...window, where: { ...window.where, ...where }, include: RELATED }),
  );
  return mapPage(approvals, flatten);
}

interface ApprovalDetail extends ApprovalListItem {
  picture: FlowDiagramData | null;
  flowVersionId: string | null;
  moveWaiting: boolean;
  template: MessageContent | null;
  /** Null too if the coupon has been deleted. */
  coupon: { id: string; key: string; storeName: string | null } | null;
  cannotDecide: string | null;
}

async function couponOf({ tx }: TenantScope, approvalId: string): Promise<ApprovalDetail["coupon"]> {
  const [coupon] = await tx.$queryRaw<NonNullable<ApprovalDetail["coupon"]>[]>`
    SELECT id, key, (SELECT name FROM connections WHERE id = "storeId") AS "storeName" FROM coupons
    WHERE "approvalId" = ${approvalId}::uuid AND "deletedAt" IS NULL`;
  return coupon ?? null;
}

export async function getApproval(scope: ActorScope, { id }: { id: string }): Promise<ApprovalDetail> {
  const { flowVersion, templateVersion, ...approval } = found(
    await scope.tx.approval.findFirst({
      where: { id },
      include: { ...RELATED, flowVersion: true, templateVersion: true },
    }),
    "approval",
  );
  return {
    ...flatten(approval),
    picture: flowVersion && (await inspectDefinition(scope, definitionOf(scope, flowVersion))),
    flowVersionId: flowVersion?.id ?? null,
    moveWaiting: flowVersion?.moveWaiting ?? false,
    template: templateVersion && contentOf(templateVersion),
    coupon: approval.kind === "coupon" ? await couponOf(scope, id) : null,
    cannotDecide: await whyCannotDecide(scope, approval),
  };
}
