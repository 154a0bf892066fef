import { escapeHtml } from "./escape-html";

// Most of an email is the same for everyone who gets it. That part, the layout, is converted to plain text once and
// stored once, with numbered slots where each contact's values go.

const [OPEN, CLOSE] = ["\u0001", "\u0002"];
const SLOT = new RegExp(`${OPEN}(\\d+)${CLOSE}`);

export const hasSlotMarks = (text: string): boolean => text.includes(OPEN);

export const slotAt = (index: number): string => OPEN + index + CLOSE;

let fixedParts = 0;

/** A new id for a template's fixed part. It is unique in the process, and reads as neither a slot nor other text. */
export const fixedPartId = (): string => `${OPEN}p${(fixedParts++).toString(36)}${CLOSE}`;

/** Text cut at its slots: what comes before the first, then each slot with the fixed text that follows it. */
interface Parts {
  start: string;
  rest: { slot: number; after: string }[];
}

function toParts(text: string): Parts {
  const pieces = text.split(SLOT);
  const rest = pieces.flatMap((piece, index) =>
    index % 2 ? { slot: Number(piece), after: pieces[index + 1] ?? "" } : [],
  );
  return { start: pieces[0] ?? "", rest };
}

export const slotsIn = (text: string): number[] => toParts(text).rest.map(({ slot }) => slot);

function fill({ start, rest }: Parts, values: string[], escape: boolean): string {
  let result = start;
  for (const { slot, after } of rest) {
    const value = values[slot] ?? "";
    result += (escape ? escapeHtml(value) : value) + after;
  }
  return result;
}

export function fillSlots(text: string, values: string[], place: "html" | "text"): string {
  return fill(toParts(text), values, place === "html");
}

export class EmailLayout {
  readonly parts: { html: Parts; text: Parts };

  constructor(
    readonly html: string,
    readonly text: string,
  ) {
    this.parts = { html: toParts(html), text: toParts(text) };
  }

  fill(values: string[]): { html: string; text: string } {
    return { html: fill(this.parts.html, values, true), text: fill(this.parts.text, values, false) };
  }
}

/** Whitespace that HTML collapses. It is kept out of slots, so that a value reads the same in HTML and plain text. */
const COLLAPSED_SPACE = /( *[\t\n\f\r\u200b][ \t\n\f\r\u200b]*| {2,})/;

/** The plain-text converter drops `#` links and strips `mailto:`, so in a link it must see such a value, not a slot. */
const UNFIT_FOR_LINKS = /^(#|mailto:)/;

/** The values that one rendering has put in slots. */
export class Slots {
  readonly values: string[] = [];
  /** True if a value was written directly into the layout, so the layout cannot be shared with other contacts. */
  isPersonal = false;
  /** True if an inlined value contains the slot marker character. The caller must render again without slots. */
  hasMarkerCollision = false;
  /** Slots that rule the layout out if they are in a link's address. Most hold a colour, and are not. */
  readonly unfitForLinks: number[] = [];
  private shared?: Map<string, number>;

  /** Stores the text in one or more slots, and returns the markers to write into the HTML. */
  place(text: string): string {
    // Space at either end stays out too. A pattern for the trailing space would take quadratic time.
    const trimmed = text.trim();
    if (trimmed.length < text.length) {
      const start = text.length - text.trimStart().length;
      return text.slice(0, start) + this.place(trimmed) + text.slice(start + trimmed.length);
    }
    if (!COLLAPSED_SPACE.test(text)) return this.slotFor(text);
    return text
      .split(COLLAPSED_SPACE)
      .map((part, index) => (index % 2 ? part : this.slotFor(part)))
      .join("");
  }

  /** Returns markup to write directly into the layout, and marks the layout as personal. */
  inline(html: string): string {
    this.isPersonal = true;
    this.hasMarkerCollision ||= hasSlotMarks(html);
    return html;
  }

  private slotFor(value: string): string {
    if (!value) return "";
    const isUnfit = UNFIT_FOR_LINKS.test(value);
    if (!isUnfit && !value.includes("//")) return slotAt(this.values.push(value) - 1);
    // The plain-text converter prints a link once if its text equals its URL, so equal URLs must share a slot. Equal
    // colours share one too, as a design repeats them and each message stores its values.
    let slot = (this.shared ??= new Map()).get(value);
    if (slot === undefined) {
      this.shared.set(value, (slot = this.values.push(value) - 1));
      if (isUnfit) this.unfitForLinks.push(slot);
    }
    return slotAt(slot);
  }
}
