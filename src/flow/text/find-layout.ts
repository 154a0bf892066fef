import { Parser } from "htmlparser2";
import { LRUCache } from "lru-cache";
import { EmailLayout, type Slots, slotsIn } from "./email-layout";
import type { Rendered } from "./liquid";
import { plainTextOf } from "./plain-text";

interface KnownLayout {
  layout: EmailLayout;
  /** The slots that are part of a link's address. Worked out when first needed. */
  inLinks?: Set<number>;
}

const layouts = new LRUCache<string, KnownLayout>({
  maxSize: 5_000_000,
  sizeCalculation: ({ layout }, path) => layout.html.length + path.length + 1_000,
});

function slotsInLinks(html: string): Set<number> {
  const addresses: string[] = [];
  new Parser({ onattribute: (name, value) => void (name === "href" && addresses.push(value)) }).end(html);
  return new Set(addresses.flatMap(slotsIn));
}

/** The layout of a rendering with slots. Undefined if its plain text depends on the values in them. */
export function findLayout({ text, path }: Rendered, slots: Slots): EmailLayout | undefined {
  if (slots.isPersonal) return undefined;
  let known = layouts.get(path);
  if (!known) layouts.set(path, (known = { layout: new EmailLayout(text, plainTextOf(text)) }));
  for (const slot of slots.unfitForLinks) if ((known.inLinks ??= slotsInLinks(text)).has(slot)) return undefined;
  return known.layout;
}
