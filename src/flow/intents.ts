import type { MessageContent } from "./facts";
import type { JsonObject } from "./json";
import type { RenderedMessage } from "./text/render-message";

/** Where a message's words come from. */
export type MessageSource = { templateId: string } | MessageContent;

export interface MessageIntent extends RenderedMessage {
  kind: "message";
  /** Empty when there is nobody to send to. */
  to: string;
  source: MessageSource;
  /** As they stood at this step, for rendering a held message again. */
  variables: JsonObject;
  skippedBecause?: string;
}

/** A change that the interpreter asks for and its caller makes. */
export type Intent =
  | MessageIntent
  | { kind: "request-approval"; title: string; details?: string; expiresAt?: string }
  | { kind: "expire-approval" };
