import { z } from "zod";
import type { StoreAccess } from "../../store-api";
import { fetchRecord } from "./fetch-record";
import { numericId, optional, word } from "./node-fields";
import type { Selection } from "./resource";

const REFUND: Selection = {
  type: "Refund",
  fields: "id createdAt",
  connections: {
    refundLineItems: { type: "RefundLineItem", first: 20, fields: "quantity lineItem { id }" },
    transactions: {
      type: "OrderTransaction",
      first: 5,
      fields: "kind status amountSet { presentmentMoney { amount currencyCode } }",
    },
  },
};

const refundSchema = z.object({
  id: numericId,
  createdAt: optional,
  refundLineItems: z.array(z.object({ quantity: z.number(), lineItem: z.object({ id: numericId }) })),
  transactions: z.array(
    z.object({
      kind: word,
      status: word,
      amountSet: z.object({ presentmentMoney: z.object({ amount: z.string(), currencyCode: z.string() }) }),
    }),
  ),
});

/** A refund as a webhook gives it. An export cannot hold a refund's lines, so each refund is asked for. */
export async function fetchRefund(access: StoreAccess, id: string, orderLines: { id: string }[]): Promise<object> {
  const refund = refundSchema.parse(await fetchRecord(access, REFUND, id));
  return {
    id: refund.id,
    created_at: refund.createdAt,
    transactions: refund.transactions.map(({ kind, status, amountSet: { presentmentMoney: money } }) => ({
      kind,
      status,
      amount: money.amount,
      currency: money.currencyCode,
    })),
    refund_line_items: refund.refundLineItems.map(({ quantity, lineItem }) => ({
      quantity,
      line_item: orderLines.find((line) => line.id === lineItem.id),
    })),
  };
}
