import type { OrderItem } from "@/flow/facts";
import { quoteValue } from "@/flow/format-text";
import { isBlank, readId } from "./cell-values";
import { readConsent, type RowConsent } from "./consent/read-consent";
import { cellOf, type ImportPlan, shapeProblem } from "./import-plan";
import { type FileRow, RowProblem } from "./import-state";
import { packedItems, type PackedRecord, unpack } from "./packed-cells";
import { type Customer, idProblem, readCustomer } from "./read-customer";
import { readNumber } from "./read-number";

const AMOUNTS = [
  ["quantity", "quantity"],
  ["price", "price"],
  ["lineTotal", "line total"],
  ["total", "total"],
] as const;

type Item = Omit<OrderItem, "price"> & { price?: number };

export interface OrderLine {
  customer: Customer;
  consent: RowConsent;
  item: Item;
  /** The lines that the row packs into its cells, in place of `item`. */
  packed: Item[];
  total?: number;
  refunded: number;
}

export const orderNumberOf = (plan: ImportPlan, row: FileRow): string => readId(cellOf(plan, row, "orderId"));

/** Packed amounts are written by a program, with a decimal point whatever the rest of the file has. */
function toItem({ name, sku, product_id, category, quantity, qty, total, price }: PackedRecord): Item | RowProblem {
  const texts = [quantity ?? qty, total, price];
  const numbers = texts.map((text) => (text ? readNumber(text, "point") : undefined));
  const faulty = texts.find((text, index) => text && numbers[index] === undefined);
  if (faulty) return new RowProblem("A product’s quantity or amount is not a number", quoteValue(faulty));
  const [count = 1, lineTotal, each] = numbers;
  return {
    sku: sku?.slice(0, 200) || null,
    // WooCommerce writes 0 for a product that was deleted.
    productId: product_id?.replace(/^0$/, "").slice(0, 200) || null,
    name: name?.slice(0, 1_000) || null,
    category: category?.slice(0, 200) || null,
    quantity: count,
    price: lineTotal !== undefined && count !== 0 ? lineTotal / count : each,
  };
}

function readPacked(plan: ImportPlan, row: FileRow): Item[] | RowProblem {
  const records = plan.indexOf.lineItems === undefined ? [] : packedItems(plan, row);
  if (typeof records === "string") return new RowProblem("The order’s products cannot be read", quoteValue(records));
  const items = records.map(toItem);
  return items.find((item) => item instanceof RowProblem) ?? (items as Item[]);
}

/** The cell holds an amount, or a packed list of refunds. */
function readRefunded(plan: ImportPlan, row: FileRow): number | RowProblem {
  const text = cellOf(plan, row, "refunded");
  if (isBlank(text)) return 0;
  const amounts = unpack(text)?.map(({ amount, total }) => readNumber(amount ?? total ?? "", "point"));
  const refunded = (amounts ?? [readNumber(text, plan.options.decimal)]).reduce<number>(
    (sum, amount) => sum + Math.abs(amount ?? NaN),
    0,
  );
  return Number.isNaN(refunded) ? new RowProblem("The refunded amount is not a number", quoteValue(text)) : refunded;
}

export function readOrderLine(plan: ImportPlan, row: FileRow): OrderLine | RowProblem {
  const number = orderNumberOf(plan, row);
  const customer =
    shapeProblem(plan, row) ??
    (number ? idProblem("order number", number) : new RowProblem("The row has no order number")) ??
    readCustomer(plan, row);
  if (customer instanceof RowProblem) return customer;
  const [consent, packed, refunded] = [readConsent(plan, row), readPacked(plan, row), readRefunded(plan, row)];
  if (consent instanceof RowProblem) return consent;
  if (packed instanceof RowProblem) return packed;
  if (refunded instanceof RowProblem) return refunded;

  const amounts: Partial<Record<(typeof AMOUNTS)[number][0], number>> = {};
  for (const [target, what] of AMOUNTS) {
    const text = cellOf(plan, row, target);
    if (text === "") continue;
    amounts[target] = readNumber(text, plan.options.decimal);
    if (amounts[target] === undefined) return new RowProblem(`The ${what} is not a number`, quoteValue(text));
  }
  const { quantity = 1, price, lineTotal, total } = amounts;
  const item = {
    sku: readId(cellOf(plan, row, "sku")) || null,
    productId: readId(cellOf(plan, row, "productId")) || null,
    name: cellOf(plan, row, "productName").slice(0, 1_000) || null,
    category: cellOf(plan, row, "category").slice(0, 200) || null,
    quantity,
    price: lineTotal !== undefined && quantity !== 0 ? lineTotal / quantity : price,
  };
  if (amounts.quantity === undefined && plan.indexOf.quantity !== undefined && item.price !== undefined)
    return new RowProblem("The quantity is missing");
  return (
    idProblem("SKU", item.sku ?? "") ??
    idProblem("product id", item.productId ?? "") ?? { customer, consent, item, packed, total, refunded }
  );
}
