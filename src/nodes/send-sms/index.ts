import { z } from "zod";
import { truncateText, withPlaceholderNames } from "@/flow/format-text";
import { skippedFor } from "@/flow/stop-reason";
import { composeMessage } from "@/flow/text/compose-message";
import { defineNode } from "@/sdk/define-node";
import { consentFields, newCodeField, queued } from "../message-settings";

export const sendSms = defineNode({
  type: "send-sms",
  label: "Send SMS",
  description: "Sends a text to the contact's phone. Marketing texts go only to contacts who have subscribed to them.",
  category: "message",
  icon: "message-square",
  settings: z.object({
    body: z
      .string()
      .trim()
      .min(1)
      .max(1_600)
      .meta({ title: "Text", widget: "liquid", multiline: true, countsSegments: true }),
    transactional: consentFields.transactional,
    newCode: newCodeField,
  }),
  summary: ({ body }) => `Text “${truncateText(withPlaceholderNames(body))}”`,
  decide({ settings: { body, transactional, newCode }, contact, scope, template, variables }) {
    // An SMS has no subject, so message lists show its body instead.
    const source = { subject: body, body, bodyType: "text" } as const;
    return queued({
      kind: "message",
      channel: "sms",
      to: contact?.phone ?? "",
      transactional,
      newCode,
      source,
      variables,
      ...(!contact?.phone && skippedFor({ code: "no-phone" })),
      ...composeMessage(source, template, scope),
    });
  },
});
