import type { OrderItem } from "../facts";
import { indexItems } from "./item-index";

export type RefundLine = Pick<OrderItem, "sku" | "productId" | "name" | "quantity">;

export interface LineRefund {
  lines: RefundLine[];
  /** True if `lines` is the running total of everything refunded so far. False if it is one more partial refund. */
  cumulative: boolean;
}

/** How many of each line have been refunded, by the line's position in its order. */
export type RefundedLines = Record<number, number>;

/** Each line in turn takes what is left of the items that it names, from the first. Returns quantities by position. */
function allocateRefunds(
  items: OrderItem[],
  itemsNamed: ReturnType<typeof indexItems>,
  lines: RefundLine[],
): Map<number, number> {
  const taken = new Map<number, number>();
  const roomAt = (position: number): number => (items[position]?.quantity ?? 0) - (taken.get(position) ?? 0);
  /** How many items at the start of each list are refunded in full, so that no later line looks at them. */
  const usedUp = new Map<number[], number>();

  for (const line of lines) {
    const cursors = itemsNamed(line).map((list) => ({ list, index: usedUp.get(list) ?? 0 }));
    const positionAt = ({ list, index }: (typeof cursors)[number]): number => list[index] ?? Infinity;
    let left = Math.abs(line.quantity);
    while (left > 0 && cursors.length > 0) {
      const first = cursors.reduce((one, other) => (positionAt(other) < positionAt(one) ? other : one));
      const position = positionAt(first);
      if (position === Infinity) break;
      const share = Math.min(left, roomAt(position));
      if (share > 0) {
        taken.set(position, (taken.get(position) ?? 0) + share);
        left -= share;
      }
      if (roomAt(position) <= 0 && first.index === (usedUp.get(first.list) ?? 0))
        usedUp.set(first.list, first.index + 1);
      first.index++;
    }
  }
  return taken;
}

/** Refunded quantity per line, from all of an order's refunds without duplicates. Undefined if no line matches. */
export function refundedLines(items: OrderItem[], refunds: readonly LineRefund[]): RefundedLines | undefined {
  const parts = refunds.flatMap(({ lines, cumulative }) => (cumulative ? [] : lines));
  const sums = refunds.flatMap(({ lines, cumulative }) => (cumulative ? [lines] : []));
  const itemsNamed = indexItems(items);
  let refunded: RefundedLines | undefined;
  for (const lines of [parts, ...sums])
    for (const [position, quantity] of allocateRefunds(items, itemsNamed, lines))
      (refunded ??= {})[position] = Math.max(refunded[position] ?? 0, quantity);
  return refunded;
}

/** An item of the order that started a run, with its index in that order. */
export interface Line {
  position: number;
  item: OrderItem;
}

/** What the buyer still has: a line refunded in full is left out, and one refunded in part has its quantity cut. */
export function keptLines(items: OrderItem[], refunded?: RefundedLines): Line[] {
  if (!refunded) return items.map((item, position) => ({ position, item }));
  return items.flatMap((item, position) => {
    const returned = refunded[position];
    if (!returned) return [{ position, item }];
    const quantity = Number((item.quantity - returned).toFixed(6));
    return quantity > 0 ? [{ position, item: { ...item, quantity } }] : [];
  });
}
