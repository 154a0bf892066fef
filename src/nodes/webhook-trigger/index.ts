import { z } from "zod";
import { defineNode } from "@/sdk/define-node";

export const webhookTrigger = defineNode({
  type: "webhook-trigger",
  label: "Webhook",
  description:
    "Starts a run when another system calls this flow's secret address. A repeated Idempotency-Key starts none.",
  category: "trigger",
  icon: "webhook",
  settings: z.object({
    emailPath: z.string().min(1).max(200).optional().meta({
      title: "Contact's address",
      description: "Where the request has it, such as body.email. Without it the run has no contact.",
      widget: "literal",
    }),
    signature: z
      .object({
        connectionId: z
          .string()
          .min(1)
          .meta({ title: "Signing secret", widget: "connection", connectionTypes: ["signing-secret"] }),
        header: z
          .string()
          .regex(/^[\w-]{1,100}$/, "must be a header's name")
          .default("X-Signature")
          .meta({
            title: "Header",
            description: "It must hold the body's HMAC-SHA256, in hex or base64.",
            widget: "literal",
          }),
      })
      .optional()
      .meta({ title: "Require a signature" }),
  }),
  output: z.object({
    method: z.string(),
    headers: z.record(z.string(), z.string()),
    query: z.record(z.string(), z.string()),
    body: z.unknown(),
  }),
  summary: ({ signature }) => `When a ${signature ? "signed " : ""}webhook arrives`,
  startsOn: (settings) => ({ ...settings, on: "webhook" }),
});
