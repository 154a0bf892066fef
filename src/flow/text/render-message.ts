import type { MessageContent } from "../facts";
import type { JsonObject } from "../json";
import { heldFor, type StopReason } from "../stop-reason";
import { type EmailLayout, fillSlots, hasSlotMarks, Slots } from "./email-layout";
import { findLayout } from "./find-layout";
import { checkRenderedLength, renderLiquid } from "./liquid";
import { plainTextOf } from "./plain-text";

export { plainTextOf };

export interface RenderedMessage {
  subject: string;
  html: string | null;
  text: string;
  /** If set, the message is held for this reason and not sent. */
  heldBecause?: string;
  /** The code and values behind `heldBecause`. */
  holdReason?: StopReason;
  /**
   * The email layout and slot values that produced `html` and `text`. Set only if other contacts can share the layout.
   */
  laidOut?: { layout: EmailLayout; values: string[]; html: string; text: string };
}

const MAX_SUBJECT_LENGTH = 900;

/** Reduces a subject to one line, which prevents header injection. */
export function oneLine(text: string): string {
  return text
    .replace(/[\p{Cc}\u2028\u2029]+/gu, " ")
    .trim()
    .slice(0, MAX_SUBJECT_LENGTH);
}

type Body = Pick<RenderedMessage, "html" | "text" | "laidOut"> & { blanks: string[] };

function renderHtml(source: string, variables: JsonObject): Body {
  const slots = new Slots();
  const slotted = hasSlotMarks(source) ? undefined : renderLiquid(source, variables, "html", slots);
  const layout = slotted && findLayout(slotted, slots);
  if (layout) {
    const { html, text } = layout.fill(slots.values);
    checkRenderedLength(html);
    return { html, text, blanks: slotted.blanks, laidOut: { html, text, layout, values: slots.values } };
  }
  const { text, blanks } = slotted && !slots.hasMarkerCollision ? slotted : renderLiquid(source, variables, "html");
  const html = slotted && !slots.hasMarkerCollision ? fillSlots(text, slots.values, "html") : text;
  checkRenderedLength(html);
  return { html, text: plainTextOf(html), blanks };
}

function renderText(source: string, variables: JsonObject): Body {
  const { text, blanks } = renderLiquid(source, variables, "text");
  return { html: null, text, blanks };
}

export function renderMessage(content: MessageContent, variables: JsonObject): RenderedMessage {
  const subject = renderLiquid(content.subject, variables, "text");
  const { html, text, laidOut, blanks } = (content.bodyType === "html" ? renderHtml : renderText)(
    content.body,
    variables,
  );
  const message: RenderedMessage = { subject: oneLine(subject.text), html, text };
  if (laidOut) message.laidOut = laidOut;
  if (subject.blanks.length + blanks.length === 0) return message;
  return { ...message, ...heldFor({ code: "blanks", variables: [...new Set([...subject.blanks, ...blanks])] }) };
}
