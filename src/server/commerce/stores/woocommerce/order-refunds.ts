import { z } from "zod";
import { id, listOf, sum } from "../payload";
import type { Line, RefundSnapshot } from "../snapshots";
import { type ShopIds, utc } from "./fields";
import { lineSchema, type Order, toLine } from "./order-schema";

export const refundSchema = z.object({ id, date_created_gmt: utc, line_items: listOf(lineSchema) });

/** By their ids. An order lists only its refunds' amounts. */
export type RefundDetails = Map<string, z.infer<typeof refundSchema>>;

function withLines(earlier: Line[], more: Line[]): Line[] {
  const lines = new Map<string | undefined, Line>();
  for (const line of [...earlier, ...more]) {
    const key = line.variant_id ?? line.sku ?? line.name;
    lines.set(key, { ...line, quantity: line.quantity + (lines.get(key)?.quantity ?? 0) });
  }
  // Money that is returned on a line with no quantity returns no goods.
  return [...lines.values()].filter(({ quantity }) => quantity > 0);
}

/** Each is keyed by the running sum, and has the lines of all so far, if each of those refunds has told its own. */
export function refundsOf(order: Order, details: RefundDetails, ids: ShopIds): RefundSnapshot[] {
  const refunds = new Map<string, RefundSnapshot>();
  let amount = 0;
  let lines: Line[] | undefined = [];
  // WooCommerce lists the newest first.
  for (const refund of order.refunds.toReversed().sort((a, b) => Number(a.id ?? 0) - Number(b.id ?? 0))) {
    const detail = details.get(refund.id ?? "");
    const own = detail?.line_items.map((line) => toLine(line, ids));
    amount = sum([amount, Math.abs(refund.total)]);
    lines = lines && own && withLines(lines, own);
    const key = `up-to-${amount}`;
    if (amount > 0) refunds.set(key, { key, amount, cumulative: true, lines, at: detail?.date_created_gmt });
  }
  const isMarkedRefunded = order.status === "refunded" && (amount < order.total || refunds.size === 0);
  return [...refunds.values(), ...(isMarkedRefunded ? [{ key: "whole", amount: null }] : [])];
}
