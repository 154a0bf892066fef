import type { Inline, Passage } from "@/flow/text/email-design";
import { writePlaceholder } from "@/flow/text/write-placeholder";
import { literal, type Slots } from "./slots";

export interface Pen {
  slots: Slots;
  headingFont: string;
}

const TAGS = { bold: "strong", italic: "em", underline: "u" };

function inlineToHtml({ slots }: Pen, node: Inline): string {
  if (node.type === "hardBreak") return "<br>";
  return (node.marks ?? []).reduce(
    (html, mark) =>
      mark.type === "link"
        ? `<a href="${slots.address(mark.attrs.href)}" style="color:inherit;text-decoration:underline">${html}</a>`
        : `<${TAGS[mark.type]}>${html}</${TAGS[mark.type]}>`,
    node.type === "text" ? literal(node.text) : slots.hold(writePlaceholder(node.attrs)),
  );
}

function lineToHtml(pen: Pen, { content }: { content?: Inline[] }): string {
  return content?.map((node) => inlineToHtml(pen, node)).join("") || "&nbsp;";
}

function passageToHtml(pen: Pen, passage: Passage, margin: string): string {
  if (passage.type === "paragraph") return `<p style="${margin}">${lineToHtml(pen, passage)}</p>`;
  if (passage.type === "heading") {
    const [tag, style] = [
      ["h1", `${pen.headingFont};font-size:32px;line-height:38px;letter-spacing:-0.5px`],
      ["h2", `${pen.headingFont};font-size:20px;line-height:26px`],
    ][passage.attrs.level - 1] ?? [
      "p",
      "font-size:12px;line-height:18px;font-weight:700;letter-spacing:1.5px;text-transform:uppercase",
    ];
    return `<${tag} style="${margin};${style}">${lineToHtml(pen, passage)}</${tag}>`;
  }
  const tag = passage.type === "bulletList" ? "ul" : "ol";
  const items = passage.content.map(
    ({ content }) => `<li style="margin:4px 0">${content.map((line) => lineToHtml(pen, line)).join("<br>")}</li>`,
  );
  return `<${tag} style="${margin};padding-left:24px">${items.join("")}</${tag}>`;
}

export function textToHtml(pen: Pen, passages: Passage[]): string {
  return passages.map((passage, index) => passageToHtml(pen, passage, `margin:${index ? 12 : 0}px 0 0`)).join("\n");
}
