import { couponFilterProblem } from "../coupons";
import type { MessageContent } from "../facts";
import type { MessageSource } from "../intents";
import { isObject, type JsonObject } from "../json";
import { NodeError } from "../node-error";
import { heldFor } from "../stop-reason";
import { type RenderedMessage, renderMessage } from "./render-message";

/**
 * Renders a message from inline content or a template. If the template has no approved version, the message is held.
 */
export function composeMessage(
  source: MessageSource,
  template: (id: string) => MessageContent | undefined,
  variables: JsonObject,
): RenderedMessage {
  const content = "templateId" in source ? template(source.templateId) : source;
  if (!content) return { subject: "", html: null, text: "", ...heldFor({ code: "template-unapproved" }) };
  const keys = isObject(variables.coupons) ? Object.keys(variables.coupons) : [];
  const problem =
    keys.length > 0 && (couponFilterProblem(content.subject, keys) ?? couponFilterProblem(content.body, keys));
  if (problem) throw new NodeError("INVALID_CONFIG", problem);
  try {
    return renderMessage(content, variables);
  } catch (error) {
    throw new NodeError(
      "INVALID_CONFIG",
      `The email could not be rendered: ${error instanceof Error ? error.message : String(error)}`,
    );
  }
}
