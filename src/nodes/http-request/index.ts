import { z } from "zod";
import { truncateText, withPlaceholderNames } from "@/flow/format-text";
import { isRetried, NodeError } from "@/flow/node-error";
import { defineNode } from "@/sdk/define-node";
import type { HttpResponse } from "@/sdk/execution-context";
import { checkTarget } from "./check-target";
import { isSuccess, statusError } from "./status-error";

const MAX_TIMEOUT_SECONDS = 240;
const fields = z.record(z.string(), z.string());

const settings = z
  .object({
    method: z.enum(["GET", "POST", "PUT", "PATCH", "DELETE"]).default("GET").meta({ title: "Method" }),
    connectionId: z
      .string()
      .optional()
      .meta({
        title: "Connection",
        description: "For a service that needs credentials.",
        widget: "connection",
        connectionTypes: ["http"],
      }),
    url: z
      .string()
      .max(8_000)
      .default("")
      .meta({ title: "Address", description: "With a connection, a path such as /orders is enough.", widget: "url" }),
    headers: fields.default({}).meta({ title: "Headers" }),
    bodyType: z
      .enum(["json", "form", "raw"])
      .default("json")
      .meta({
        title: "Kind of body",
        description: "A GET request sends no body.",
        labels: { json: "JSON", form: "Form fields", raw: "Text as it is" },
      }),
    json: z
      .unknown()
      .optional()
      .meta({ title: "JSON body", widget: "json", showWhen: { bodyType: "json" } }),
    form: fields.optional().meta({ title: "Form fields", showWhen: { bodyType: "form" } }),
    body: z
      .string()
      .max(1_000_000)
      .optional()
      .meta({ title: "Text body", widget: "long-text", showWhen: { bodyType: "raw" } }),
    timeoutSeconds: z
      .number()
      .positive()
      .max(MAX_TIMEOUT_SECONDS)
      .default(30)
      .meta({ title: "Seconds to wait for an answer" }),
    retryOnError: z
      .boolean()
      .default(true)
      .meta({ title: "Retry on error", description: "Tries again when the service is down, busy or slow." }),
    acceptAnyStatus: z.boolean().default(false).meta({
      title: "Accept any status",
      description: "Carries on after an answer such as 404, so that a later step can branch on it.",
    }),
  })
  .superRefine(checkTarget)
  .refine(
    ({ bodyType, json, form, body }) => ({ json, form, raw: body })[bodyType] !== undefined || !(json ?? form ?? body),
    {
      path: ["bodyType"],
      message: "does not match the body that is filled in",
    },
  );

export const httpRequest = defineNode({
  type: "http-request",
  label: "HTTP request",
  description: "Calls another service, and passes its answer on.",
  category: "action",
  icon: "globe",
  tags: ["api", "webhook", "rest"],
  settings,
  output: z.object({
    status: z.number().meta({ title: "Status" }),
    body: z.unknown().meta({ title: "Body" }),
    headers: fields.meta({ title: "Headers" }),
    durationMs: z.number().meta({ title: "Duration in milliseconds" }),
  }),
  timeoutSeconds: MAX_TIMEOUT_SECONDS + 10,
  summary({ method, url, connectionId }, names) {
    const address = truncateText(withPlaceholderNames(url).replace(/^https?:\/\/([^/]*@)?|\?.*/g, ""));
    return `Send a ${method} request to ${names.connection(connectionId ?? "") ?? (address || "an address")}`;
  },
  async execute({ settings, http, idempotencyKey }) {
    const { method, url, connectionId, bodyType, json, form, body } = settings;
    let response: HttpResponse | undefined;
    try {
      response = await http.request({
        method,
        url,
        connectionId,
        headers: { "idempotency-key": idempotencyKey, ...settings.headers },
        timeoutMs: settings.timeoutSeconds * 1_000,
        ...(method !== "GET" && { json: { json }, form: { form }, raw: { body } }[bodyType]),
      });
      if (!isSuccess(response.status) && !settings.acceptAnyStatus)
        throw statusError("The service", response.status, response.body, response.headers);
      return { data: response, reason: `The service answered ${response.status}.` };
    } catch (error) {
      if (settings.retryOnError || !(error instanceof NodeError) || !isRetried(error.code)) throw error;
      // Nothing was sent: the step is waiting for its turn on the connection, which is not a retry.
      if (!response && error.code === "RATE_LIMITED") throw error;
      throw new NodeError("INTERNAL_ERROR", `Retrying is off for this step. ${error.message}`);
    }
  },
});
