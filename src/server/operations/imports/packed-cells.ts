import { isBlank } from "./cell-values";
import type { ImportPlan } from "./import-plan";
import type { FileRow } from "./import-state";

// WooCommerce's exporters give an order one row, and pack its lines and refunds into cells.

export type PackedRecord = Partial<Record<string, string>>;

const PACKED_HEADER = /^(line|order)item(s|\d+)$/;
/** Such as `Product Item 2 SKU`. */
const NUMBERED_HEADER =
  /^(?:line|product|order)?(?:item|product)(\d+)(name|sku|id|productid|quantity|qty|total|price)$/;

/** Some files have the number of an order's lines under "Line items". */
export const holdsItems = (name: string, sample: string[]): boolean =>
  NUMBERED_HEADER.test(name) ||
  (PACKED_HEADER.test(name) && (sample.length === 0 || /\d$/.test(name) || sample.some(unpack)));

function fromJson(text: string): PackedRecord[] | undefined {
  try {
    return [JSON.parse(text) as unknown]
      .flat()
      .map((item) =>
        Object.fromEntries(Object.entries(item as object).map(([key, value]) => [key, String(value ?? "")])),
      );
  } catch {
    return undefined;
  }
}

/** Reads `name:Tea|quantity:4;name:Mug|quantity:1`, or JSON. A value may itself hold `|`, `;` and `:`. */
export function unpack(text: string): PackedRecord[] | undefined {
  if (/^[[{]/.test(text)) return fromJson(text);
  const firstKey = /^([a-z_][\w-]*):/i.exec(text)?.[1];
  if (!firstKey) return undefined;
  return text.split(new RegExp(`; ?(?=${firstKey}:)`)).map((item) => {
    const pairs = item.split(/\|(?=[a-z_][\w-]*:)/i).map((pair) => {
      const colon = pair.indexOf(":");
      return [pair.slice(0, colon).toLowerCase(), pair.slice(colon + 1).trim()] as const;
    });
    // A later key of the same name is the shop's own detail of the line.
    return Object.fromEntries(pairs.reverse());
  });
}

/** The lines in a row's `lineItems` columns, or the text of a cell that cannot be read. */
export function packedItems({ columns }: ImportPlan, { cells }: FileRow): PackedRecord[] | string {
  const packed: PackedRecord[] = [];
  const numbered = new Map<string, PackedRecord>();
  for (const { target, index, name } of columns) {
    const text = cells[index] ?? "";
    if (target !== "lineItems" || isBlank(text)) continue;
    const [, number, key] = NUMBERED_HEADER.exec(name) ?? [];
    if (number && key) {
      numbered.set(number, { ...numbered.get(number), [key.endsWith("id") ? "product_id" : key]: text });
      continue;
    }
    const items = unpack(text)?.filter((item) => !item["giftcard-name"]);
    if (!items?.every((item) => item.name ?? item.sku ?? item.product_id)) return text;
    packed.push(...items);
  }
  // One exporter writes each line both ways.
  return packed.length > 0 ? packed : [...numbered.values()];
}
