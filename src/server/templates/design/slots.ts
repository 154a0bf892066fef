import { escapeHtml } from "@/flow/text/escape-html";

const SLOT = /\uE000(\d+)\uE001/g;

/** Typed text as HTML in which neither Liquid nor `Slots` finds anything of its own. */
export function literal(text: string): string {
  return escapeHtml(text).replace(/[{}\uE000\uE001]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** Keeps Liquid out of MJML's parser, which would trip over its quotes. */
export class Slots {
  private readonly pieces: string[] = [];

  hold(liquid: string): string {
    return `\uE000${this.pieces.push(liquid) - 1}\uE001`;
  }

  /** An attribute's value in which only placeholders are Liquid. */
  address(text: string): string {
    const parts = text.trim().split(/(\{\{.*?\}\})/);
    return this.hold(parts.map((part, index) => (index % 2 ? part : literal(part))).join(""));
  }

  fill(html: string): string {
    return html.replace(SLOT, (_slot, index: string) => this.pieces[Number(index)] ?? "");
  }
}
