import { z } from "zod";
import { TEAMS } from "@/flow/intents";
import { defineNode } from "@/sdk/define-node";
import { checkTarget } from "../http-request/check-target";
import { isSuccess, statusError } from "../http-request/status-error";

const settings = z
  .object({
    channel: z
      .enum(["email", "slack", "webhook"])
      .default("email")
      .meta({ title: "Send by", labels: { email: "Email", slack: "Slack", webhook: "Webhook" } }),
    team: z
      .enum(TEAMS)
      .default("everyone")
      .meta({
        title: "Who",
        labels: { everyone: "Everyone", marketers: "Marketers", managers: "Managers" },
        showWhen: { channel: "email" },
      }),
    slackConnectionId: z
      .string()
      .optional()
      .meta({
        title: "Slack channel",
        widget: "connection",
        connectionTypes: ["slack"],
        showWhen: { channel: "slack" },
      }),
    connectionId: z
      .string()
      .optional()
      .meta({
        title: "Connection",
        description: "For a webhook that needs credentials.",
        widget: "connection",
        connectionTypes: ["http"],
        showWhen: { channel: "webhook" },
      }),
    url: z
      .string()
      .max(8_000)
      .optional()
      .meta({ title: "Address", widget: "url", showWhen: { channel: "webhook" } }),
    subject: z.string().min(1).max(500).meta({ title: "Subject" }),
    message: z.string().max(20_000).default("").meta({ title: "Message", widget: "long-text" }),
  })
  .superRefine((given, context) => {
    if (given.channel === "webhook") checkTarget(given, context);
    if (given.channel === "slack" && !given.slackConnectionId)
      context.addIssue({ code: "custom", path: ["slackConnectionId"], message: "is needed" });
  });

export const notifyTeam = defineNode({
  type: "notify-team",
  label: "Notify the team",
  description: "Tells your own people, by email, Slack or webhook.",
  category: "action",
  icon: "bell",
  tags: ["alert", "slack", "webhook", "internal"],
  settings,
  summary({ channel, team, slackConnectionId }, names) {
    if (channel === "slack") return `Post to ${names.connection(slackConnectionId ?? "") ?? "Slack"}`;
    return channel === "webhook"
      ? "Notify the team by webhook"
      : `Email ${team === "everyone" ? "the whole team" : `the ${team}`}`;
  },
  async execute({ settings, integrations, http, idempotencyKey, flowId, runId }) {
    const { channel, team, subject, message, slackConnectionId = "", connectionId, url = "" } = settings;
    if (channel === "email")
      return {
        intents: [{ kind: "email-team", team, subject, text: message || subject }],
        reason: `Queued an email to ${team}.`,
      };
    if (channel === "slack") {
      await integrations.call(slackConnectionId, "post-message", { text: `${subject}\n${message}`.trim() });
      return { reason: "Posted to Slack." };
    }
    const { status, body, headers } = await http.request({
      method: "POST",
      url,
      connectionId,
      headers: { "idempotency-key": idempotencyKey },
      json: { subject, message, team, flowId, runId },
    });
    if (!isSuccess(status)) throw statusError("The webhook", status, body, headers);
    return { reason: `The webhook answered ${status}.` };
  },
});
