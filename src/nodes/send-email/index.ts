import { z } from "zod";
import { toEmailAddress } from "@/flow/email-address";
import { pluralise, quoteValue, truncateText, withPlaceholderNames } from "@/flow/format-text";
import { pickByHash } from "@/flow/hash-bucketing";
import type { MessageSource } from "@/flow/intents";
import { skippedFor } from "@/flow/stop-reason";
import { composeMessage } from "@/flow/text/compose-message";
import { MAX_TEMPLATE_LENGTH } from "@/flow/text/liquid";
import { defineNode } from "@/sdk/define-node";
import { consentFields, newCodeField, queued } from "../message-settings";

const whenNoTemplate = { showWhen: { templateId: null } };

const contentFields = {
  templateId: z.string().optional().meta({ title: "Template", widget: "template" }),
  subject: z
    .string()
    .max(1_000)
    .optional()
    .meta({ title: "Subject", widget: "liquid", ...whenNoTemplate }),
  body: z
    .string()
    .max(MAX_TEMPLATE_LENGTH)
    .optional()
    .meta({ title: "Body", widget: "liquid", multiline: true, ...whenNoTemplate }),
};

const variantSchema = z
  .object({
    percent: z.number().positive().max(99).default(50).meta({ title: "Percent of contacts" }),
    ...contentFields,
  })
  .meta({ title: "Variant" });

const settingsSchema = z
  .object({
    ...contentFields,
    bodyType: z
      .enum(["text", "html"])
      .default("text")
      .meta({ title: "Format", labels: { text: "Plain text", html: "HTML" }, ...whenNoTemplate }),
    to: z
      .string()
      .max(1_000)
      .optional()
      .meta({ title: "To", description: "The contact's address unless you give another." }),
    ...consentFields,
    newCode: newCodeField,
    variants: z.array(variantSchema).max(4).optional().meta({
      title: "A/B test",
      widget: "variants",
      description:
        "The email above is A, and goes to whoever is left. Unless A is a template, a variant takes from it what you leave empty.",
    }),
  })
  .superRefine((settings, context) => {
    const refuse = (path: PropertyKey[], message: string): void => context.addIssue({ code: "custom", path, message });
    const { templateId, variants = [] } = settings;
    for (const key of templateId ? [] : (["subject", "body"] as const))
      if (!settings[key]?.trim()) refuse([key], "is needed, or choose a template");
    if (variants.reduce((sum, { percent }) => sum + percent, 0) >= 100)
      refuse(["variants"], "must leave some contacts for A");
    variants.forEach((variant, index) => {
      const isComplete = templateId ? variant.subject && variant.body : variant.subject || variant.body;
      if (!variant.templateId && !isComplete)
        refuse(["variants", index], `needs a template, or a subject ${templateId ? "and" : "or"} a body`);
    });
  });

export const sendEmail = defineNode({
  type: "send-email",
  label: "Send email",
  description: "Sends an email, from a template or written here. Consent is checked at the moment of sending.",
  category: "message",
  icon: "mail",
  settings: settingsSchema,
  summary: ({ templateId, subject = "", variants = [] }, names) =>
    `Send “${templateId ? (names.template(templateId) ?? "a missing template") : truncateText(withPlaceholderNames(subject))}”${variants.length ? `, or ${pluralise(variants.length, "variant")}` : ""}`,
  decide({ settings, rawSettings, contact, scope, template, variables, flowId, nodeId, runId }) {
    const { variants = [], bodyType, transactional, topicId, newCode } = settings;
    const choices = [
      { ...settings, percent: 100 - variants.reduce((sum, { percent }) => sum + percent, 0) },
      ...variants,
    ];
    const chosen = pickByHash(choices, `${flowId} ${nodeId} ${contact?.id ?? runId}`) ?? { ...settings, percent: 100 };
    const variant = variants.length ? String.fromCharCode(65 + choices.indexOf(chosen)) : undefined;
    const source: MessageSource = chosen.templateId
      ? { templateId: chosen.templateId }
      : { subject: chosen.subject || (settings.subject ?? ""), body: chosen.body || (settings.body ?? ""), bodyType };

    const given = rawSettings.to ? settings.to : contact?.email;
    const to = toEmailAddress(given) ?? "";
    return queued({
      kind: "message",
      to,
      transactional,
      topicId: topicId || undefined,
      variant,
      newCode,
      source,
      variables,
      ...(!to && skippedFor(given ? { code: "invalid-email", quoted: quoteValue(given) } : { code: "no-email" })),
      ...composeMessage(source, template, scope),
    });
  },
});
