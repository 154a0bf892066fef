import { isDeepStrictEqual } from "node:util";
import { contentOf } from "@/server/content";
import { definitionOf, type FlowDiagramData, inspectDefinition } from "@/server/engine";
import type { FlowVersion, TemplateVersion, TenantScope } from "@/server/platform/db";
import { previewBrand } from "../previews/preview-starters-and-brand";
import { previewDraft } from "../previews/preview-template";
import type { TemplateSample } from "../previews/sample-variables";
import { compareEmails, type EmailDiff } from "./compare-emails";
import { emailsOf, type FlowEmail } from "./flow-emails";
import { proposalOf } from "./propose-brand";
import { findReview, type Review } from "./review-thread";

const MAX_EMAILS = 20;

interface Changes {
  emails: EmailDiff[];
  /** The flow's emails that are new or changed and are not in `emails`, each with the reason. */
  notShown: string[];
  /** The version of the flow that this one replaces. */
  earlier: (FlowDiagramData & { version: number }) | null;
  proposal: ReturnType<typeof proposalOf> | null;
}

/**
 * The version to compare with: the live one if the request is pending, otherwise the last earlier one that went live.
 */
function replacedVersion(
  { tx }: TenantScope,
  review: Review,
  { flowId, number }: FlowVersion,
): Promise<FlowVersion | null> {
  const which =
    review.status === "pending"
      ? { liveIn: { some: {} } }
      : { number: { lt: number }, approvals: { every: { status: "approved" } } as const };
  return tx.flowVersion.findFirst({ where: { flowId, ...which }, orderBy: { number: "desc" } });
}

async function flowChanges(
  scope: TenantScope,
  version: FlowVersion,
  replaced: FlowVersion | null,
  sample?: TemplateSample,
): Promise<Omit<Changes, "proposal">> {
  const earlier = replaced && {
    version: replaced.number,
    ...(await inspectDefinition(scope, definitionOf(scope, replaced))),
  };
  const old = earlier ? await emailsOf(scope, earlier) : new Map<string, FlowEmail>();
  const [emails, notShown]: [EmailDiff[], string[]] = [[], []];
  for (const [key, { title, content }] of await emailsOf(
    scope,
    await inspectDefinition(scope, definitionOf(scope, version)),
  )) {
    const before = old.get(key)?.content;
    if (!content) notShown.push(`${title}: its template has no approved version, so it is held until one is approved.`);
    else if (isDeepStrictEqual(before, content)) continue;
    else if (emails.length >= MAX_EMAILS)
      notShown.push(`${title}: only ${MAX_EMAILS} emails are drawn. Read this one in its step’s settings.`);
    else {
      const previous = before ? await previewDraft(scope, { ...before, sample }) : null;
      emails.push(compareEmails(title, previous, await previewDraft(scope, { ...content, sample })));
    }
  }
  return { emails, notShown, earlier };
}

async function templateChange(
  scope: TenantScope,
  version: TemplateVersion,
  sample?: TemplateSample,
): Promise<EmailDiff> {
  const replaced = await scope.tx.templateVersion.findFirst({
    where: { templateId: version.templateId, number: { lt: version.number }, approvedAt: { not: null } },
    orderBy: { number: "desc" },
  });
  return compareEmails(
    replaced ? `What changes from version ${replaced.number}` : "The email",
    replaced && (await previewDraft(scope, { ...contentOf(replaced), sample })),
    await previewDraft(scope, { ...contentOf(version), sample }),
  );
}

/** A before-and-after comparison of the emails that a request would change. */
export async function getChanges(
  scope: TenantScope,
  { id, sample }: { id: string; sample?: TemplateSample },
): Promise<Changes> {
  const review = await findReview(scope, id);
  const { flowVersion, templateVersion } = review;
  const none = { notShown: [], earlier: null, proposal: null };
  if (review.kind === "coupon") return { ...none, emails: [] };
  if (templateVersion) return { ...none, emails: [await templateChange(scope, templateVersion, sample)] };
  if (flowVersion) {
    const replaced = await replacedVersion(scope, review, flowVersion);
    return { ...none, ...(await flowChanges(scope, flowVersion, replaced, sample)) };
  }
  const proposal = proposalOf(review);
  const before = await previewBrand(scope, { brand: proposal.replaces });
  const email = compareEmails("On a sample email", before, await previewBrand(scope, proposal));
  return { ...none, proposal, emails: [{ ...email, remarks: [] }] };
}
