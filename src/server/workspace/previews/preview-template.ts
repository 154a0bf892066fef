import { NIL } from "uuid";
import type { MessageContent } from "@/flow/facts";
import { type RenderedMessage, renderMessage } from "@/flow/text/render-message";
import { contentFrom, contentOf, type TemplateDraft } from "@/server/content";
import { finishMessage } from "@/server/delivery";
import { found } from "@/server/platform";
import type { TenantScope } from "@/server/platform/db";
import { couponWarnings } from "./coupon-warnings";
import { sampleTemplateVariables, type TemplateSample } from "./sample-variables";
import { loadAttributes } from "./template-variables";
import {
  linkWarnings,
  mergeTagWarnings,
  sizeWarnings,
  type TemplateWarning,
  variableWarnings,
} from "./template-warnings";

const MAX_WARNINGS = 20;

export interface TemplatePreview {
  source: MessageContent;
  /** Null when it cannot be rendered. */
  email: (RenderedMessage & { bytes: number }) | null;
  problem?: string;
  warnings: TemplateWarning[];
}

/** Renders the email as a flow would send it. Tracking is counted in its size, but left out of the preview. */
export async function previewDraft(
  scope: TenantScope,
  input: TemplateDraft & { sample?: TemplateSample },
): Promise<TemplatePreview> {
  const source = await contentFrom(input);
  const variables = await sampleTemplateVariables(scope, input.sample);
  let rendered: RenderedMessage;
  try {
    rendered = renderMessage(source, variables);
  } catch (error) {
    return { source, email: null, problem: error instanceof Error ? error.message : String(error), warnings: [] };
  }
  const message = { ...rendered, id: NIL, channel: "email", transactional: false } as const;
  const { html, text } = finishMessage(scope, message);
  const tracked = finishMessage(scope, { ...message, utmTags: { name: "A flow of a usual name", content: "email" } });
  const bytes = Buffer.byteLength(tracked.html ?? tracked.text);
  const warnings = [
    ...mergeTagWarnings(source),
    ...sizeWarnings(bytes),
    ...variableWarnings(source, variables, await loadAttributes(scope)),
    ...(await couponWarnings(scope, source)),
    ...linkWarnings(rendered),
  ];
  return { source, email: { ...rendered, html, text, bytes }, warnings: warnings.slice(0, MAX_WARNINGS) };
}

/** Previews the stored body, which is what gets sent, instead of recompiling the design. */
export async function previewTemplate(
  scope: TenantScope,
  { id, number, sample }: { id: string; number?: number; sample?: TemplateSample },
): Promise<TemplatePreview> {
  const version = await scope.tx.templateVersion.findFirst({
    where: { templateId: id, number },
    orderBy: { number: "desc" },
  });
  return previewDraft(scope, { ...contentOf(found(version, "template")), sample });
}

export async function previewTemplateApproval(
  scope: TenantScope,
  { id, sample }: { id: string; sample?: TemplateSample },
): Promise<TemplatePreview> {
  const approval = await scope.tx.approval.findFirst({ where: { id }, include: { templateVersion: true } });
  return previewDraft(scope, { ...contentOf(found(approval?.templateVersion, "template approval")), sample });
}
