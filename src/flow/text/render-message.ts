import { compile } from "html-to-text";
import type { MessageContent } from "../facts";
import type { JsonObject } from "../json";
import { listed } from "../words";
import { renderLiquid } from "./liquid";

export interface RenderedMessage {
  subject: string;
  html: string | null;
  text: string;
  /** Why it must not go out as it is. */
  heldBecause?: string;
}

const toPlainText = compile({
  wordwrap: false,
  selectors: [
    { selector: "img", format: "skip" },
    { selector: "[data-preview-text]", format: "skip" },
    { selector: "a", options: { hideLinkHrefIfSameAsText: true } },
    { selector: "tr", format: "block", options: { leadingLineBreaks: 1, trailingLineBreaks: 1 } },
    { selector: "td", format: "inlineSurround", options: { suffix: " " } },
    ...["h1", "h2", "h3", "h4", "h5", "h6"].map((selector) => ({ selector, options: { uppercase: false } })),
  ],
});

/** Tables that are there only for layout leave runs of empty lines. */
function tidy(text: string): string {
  const lines = text.split("\n").map((line) => line.trimEnd());
  return lines
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
}

export const plainTextOf = (html: string): string => tidy(toPlainText(html));

const MAX_SUBJECT_LENGTH = 900;

/** A subject is one line, so that no value can add a header. */
export function oneLine(text: string): string {
  return text
    .replace(/[\p{Cc}\u2028\u2029]+/gu, " ")
    .trim()
    .slice(0, MAX_SUBJECT_LENGTH);
}

export function renderMessage(content: MessageContent, scope: JsonObject): RenderedMessage {
  const subject = renderLiquid(content.subject, scope, "text");
  const body = renderLiquid(content.body, scope, content.bodyType);
  const blanks = [...new Set([...subject.blanks, ...body.blanks])];
  const isHtml = content.bodyType === "html";
  return {
    subject: oneLine(subject.text),
    html: isHtml ? body.text : null,
    text: isHtml ? plainTextOf(body.text) : body.text,
    heldBecause: blanks.length ? `No value and no fallback for ${listed(blanks, "and")}.` : undefined,
  };
}
