import { z } from "zod";
import { toEmailAddress } from "@/flow/email-address";
import type { MessageIntent, MessageSource } from "@/flow/intents";
import { composeMessage } from "@/flow/text/compose-message";
import { MAX_TEMPLATE_LENGTH } from "@/flow/text/liquid";
import { quoted, shortened, withPlaceholderNames } from "@/flow/words";
import { defineNode } from "@/sdk/define-node";

const ownWords = { showWhen: { templateId: null } };

const settingsSchema = z
  .object({
    templateId: z.string().optional().meta({ title: "Template", widget: "template" }),
    subject: z
      .string()
      .max(1_000)
      .optional()
      .meta({ title: "Subject", widget: "liquid", ...ownWords }),
    body: z
      .string()
      .max(MAX_TEMPLATE_LENGTH)
      .optional()
      .meta({ title: "Body", widget: "liquid", multiline: true, ...ownWords }),
    bodyType: z
      .enum(["text", "html"])
      .default("text")
      .meta({ title: "Format", labels: { text: "Plain text", html: "HTML" }, ...ownWords }),
    to: z
      .string()
      .max(1_000)
      .optional()
      .meta({ title: "To", description: "The contact's address unless you give another." }),
  })
  .superRefine((settings, context) => {
    for (const key of settings.templateId ? [] : (["subject", "body"] as const))
      if (!settings[key]?.trim())
        context.addIssue({ code: "custom", path: [key], message: "is needed, or choose a template" });
  });

export const sendEmail = defineNode({
  type: "send-email",
  label: "Send email",
  description: "Sends an email, from a template or written here. Consent is checked at the moment of sending.",
  category: "message",
  icon: "mail",
  settings: settingsSchema,
  summary: ({ templateId, subject = "" }, names) =>
    `Send “${templateId ? (names.template(templateId) ?? "a missing template") : shortened(withPlaceholderNames(subject))}”`,
  decide({ settings, rawSettings, contact, scope, template, variables }) {
    const { templateId, subject = "", body = "", bodyType } = settings;
    const source: MessageSource = templateId ? { templateId } : { subject, body, bodyType };
    const given = rawSettings.to ? settings.to : contact?.email;
    const to = toEmailAddress(given);
    const message: MessageIntent = {
      kind: "message",
      to: to ?? "",
      source,
      variables,
      ...composeMessage(source, template, scope),
    };
    if (!to)
      message.skippedBecause = given
        ? `${quoted(given)} is not an email address.`
        : "There is no email address to send to.";

    let reason = `Queued “${message.subject}” for ${to}.`;
    if (message.heldBecause) reason = `The email was held. ${message.heldBecause}`;
    if (message.skippedBecause) reason = `The email was skipped. ${message.skippedBecause}`;
    return { intents: [message], reason };
  },
});
