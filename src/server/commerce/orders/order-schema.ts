import { z } from "zod";
import type { OrderItem } from "@/flow/facts";
import type { RefundLine } from "@/flow/orders/refunded-lines";

const MAX_LINES = 5_000;
const MAX_AMOUNT = 1e12;

function text(maxLength: number): z.ZodType<string | null, unknown> {
  return z
    .union(
      [
        z.string(),
        z
          .number()
          .refine(
            (id) => Math.abs(id) <= Number.MAX_SAFE_INTEGER,
            "is too large a number to read exactly; send it as text",
          ),
      ],
      "must be text or a number",
    )
    .nullish()
    .transform((value) => String(value ?? "").trim() || null)
    .refine((value) => value === null || value.length <= maxLength, `can be ${maxLength} characters at most`);
}

/** Accepts an id as text or a number. An empty id becomes null. */
export const identifier = text(200);

const amount = z
  .union(
    [
      z.number(),
      z
        .string()
        .regex(/^\s*-?\d+(\.\d+)?\s*$/, "must be a number")
        .transform(Number),
    ],
    "must be a number",
  )
  .refine((value) => Math.abs(value) <= MAX_AMOUNT, "is too large")
  .nullish();

const itemSchema = z
  .object(
    {
      sku: identifier,
      product_id: identifier,
      id: identifier,
      variant_id: identifier.catch(null),
      list_price: amount.catch(null),
      name: text(1_000),
      category: text(200),
      price: amount,
      quantity: amount,
    },
    "must be an object",
  )
  .transform(({ sku, product_id, id, variant_id, name, category, price, list_price, quantity }): OrderItem => ({
    sku,
    productId: product_id ?? id,
    name,
    category,
    quantity: quantity ?? 1,
    price: price ?? 0,
    ...(variant_id && { variantId: variant_id }),
    ...(typeof list_price === "number" && list_price !== price && { listPrice: list_price }),
  }));

/** The properties of `Order Completed`. Without a total it takes the revenue, or else the sum of the lines. */
export const orderSchema = z.compile(
  z
    .object({
      order_id: identifier,
      orderId: identifier,
      total: amount,
      revenue: amount,
      currency: z
        .string("must be text")
        .trim()
        .toUpperCase()
        .regex(/^[A-Z]{3}$/, "must be a three-letter code such as USD")
        .nullish(),
      products: z.array(itemSchema, "must be a list").max(MAX_LINES, `can hold ${MAX_LINES} lines at most`).nullish(),
    })
    .transform(({ order_id, orderId, total, revenue, currency, products }) => {
      const items = products ?? [];
      const sum = Number(items.reduce((sum, item) => sum + item.price * item.quantity, 0).toFixed(4));
      return { id: order_id ?? orderId ?? "", total: total ?? revenue ?? sum, currency, items };
    })
    .refine((order) => order.id !== "", {
      path: ["order_id"],
      message: "is needed, so that a repeat of the purchase is harmless",
    })
    .refine((order) => Math.abs(order.total) <= MAX_AMOUNT, { path: ["total"], message: "is too large" }),
);

/** The properties of `Order Refunded` and `Order Cancelled`. No amount and no products means a full refund. */
export const refundSchema = z
  .object({
    order_id: identifier,
    refund_id: identifier,
    total: amount,
    total_refunded: amount,
    paid_total: amount.catch(null),
    paid_currency: text(3).catch(null),
    products: z.array(itemSchema, "must be a list").max(MAX_LINES).nullish(),
  })
  .transform(({ order_id, refund_id, total, total_refunded, paid_total, paid_currency, products }) => {
    const ofProducts = products?.reduce((sum, item) => sum + item.price * item.quantity, 0);
    const given = total_refunded ?? total ?? (products?.length ? ofProducts : undefined);
    return {
      orderId: order_id ?? "",
      key: refund_id,
      amount: given === undefined ? null : Math.abs(given),
      cumulative: typeof total_refunded === "number",
      ...(!!paid_total &&
        !!paid_currency && { paidAmount: Math.abs(paid_total), paidCurrency: paid_currency.toUpperCase() }),
      ...(!!products?.length && {
        lines: products.map(({ sku, productId, name, quantity }): RefundLine => ({ sku, productId, name, quantity })),
      }),
    };
  })
  .refine((refund) => refund.orderId !== "", { path: ["order_id"], message: "is needed" });

export type IncomingRefund = z.infer<typeof refundSchema> & { cancels: boolean };
