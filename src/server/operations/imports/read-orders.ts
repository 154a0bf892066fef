import type { Order } from "@/flow/facts";
import { quoteValue } from "@/flow/format-text";
import { isBlank, readId, readYesOrNo } from "./cell-values";
import type { RowConsent } from "./consent/read-consent";
import { cellOf, type ImportPlan } from "./import-plan";
import { type FileRow, type ImportSliceResult, RowProblem } from "./import-state";
import { readOrderStatus } from "./order-status";
import { type Customer, idProblem } from "./read-customer";
import { readDateTime } from "./read-date";
import { currencyIn } from "./read-number";
import { type OrderLine, orderNumberOf, readOrderLine } from "./read-order-line";
import type { ColumnTarget } from "./targets";

const MAX_LINES = 5_000;
const MAX_AMOUNT = 1e12;
const CLOCK_SLACK_MS = 2 * 86_400_000;

export interface OrderRows {
  rows: FileRow[];
  customer: Customer;
  consents: RowConsent[];
  order: Order;
  orderedAt: Date;
  /** A null amount means a full refund. */
  refund?: { amount: number | null; cancels: boolean };
  note?: string;
}

const sum = (values: number[]): number => Number(values.reduce((all, value) => all + value, 0).toFixed(4));

/** A "total" column may hold the order's total (on one line or repeated on all), or each line's own total. */
function totalOf(lines: OrderLine[]): number | undefined {
  const totals = lines.flatMap(({ total }) => total ?? []);
  const lineTotals = lines.map(({ item }) => (item.price ?? NaN) * item.quantity);
  if (totals.length === 0) return lineTotals.some(Number.isNaN) ? undefined : sum(lineTotals);
  const isByLine = lines.every(({ total = NaN }, index) => Math.abs(total - (lineTotals[index] ?? NaN)) < 0.005);
  return isByLine || new Set(totals).size > 1 ? sum(totals) : totals[0];
}

/** An order's rows may each repeat its packed lines. */
function unpacked(lines: OrderLine[]): OrderLine[] {
  const rows = [...new Map(lines.map((line) => [JSON.stringify(line.packed), line])).values()];
  const packed = rows.flatMap((line) => line.packed.map((item) => ({ ...line, item })));
  return packed.length === 0 ? lines : packed;
}

/** Like a total, a refund is the order's if its rows agree, and otherwise each line's own. */
function refundedOf(lines: OrderLine[]): number {
  const amounts = lines.map(({ refunded }) => refunded).filter(Boolean);
  return sum(new Set(amounts).size > 1 ? amounts : amounts.slice(0, 1));
}

function customerOf(lines: OrderLine[]): Customer | RowProblem {
  const all = (key: keyof Customer): string[] => [...new Set(lines.flatMap(({ customer }) => customer[key] ?? []))];
  const [emails, ids] = [all("email"), all("userId")];
  if (emails.length + ids.length === 0) return new RowProblem("The order has no customer");
  if (emails.length > 1 || ids.length > 1) return new RowProblem("The order’s rows name different customers");
  return { email: emails[0], userId: ids[0], firstName: all("firstName")[0], lastName: all("lastName")[0] };
}

function readOrder(plan: ImportPlan, rows: FileRow[], given: OrderLine[]): OrderRows | RowProblem {
  const { tenant, options, now } = plan;
  const first = (target: ColumnTarget): string => rows.map((row) => cellOf(plan, row, target)).find(Boolean) ?? "";
  const lines = unpacked(given);
  const customer = customerOf(given);
  if (customer instanceof RowProblem) return customer;
  if (lines.length > MAX_LINES) return new RowProblem("The order has more than 5,000 lines");
  const id = readId(first("storeOrderId")) || readId(first("orderId"));

  const [day, time] = [first("orderedAt"), first("orderedTime")];
  const date = day.includes(":") || !time.includes(":") ? day : `${day} ${time}`;
  if (!day) return new RowProblem("The order has no date");
  const orderedAt = readDateTime(date, { order: options.dateOrder, now, timezone: tenant.timezone });
  if (!orderedAt) return new RowProblem("The order date is not a date", quoteValue(date));
  if (orderedAt.getTime() > now.getTime() + CLOCK_SLACK_MS)
    return new RowProblem("The order date is in the future", quoteValue(date));

  const header = plan.columns[plan.indexOf.total ?? plan.indexOf.price ?? -1]?.header ?? "";
  const stated =
    (lines === given ? undefined : given.find(({ total }) => total !== undefined)?.total) ?? totalOf(lines);
  if (stated === undefined) return new RowProblem("A price is missing from the order");
  const amount = refundedOf(given) || null;
  // "Order Total Amount (- Refund)" has had the refund taken off already.
  const total = /\(- ?refund/i.test(header) ? sum([stated, amount ?? 0]) : stated;
  if (total < 0 || lines.every(({ item }) => item.quantity < 0))
    return new RowProblem("A cancellation or return, with negative amounts, is not a purchase");
  if (total > MAX_AMOUNT) return new RowProblem("The order’s total is too large");

  const named = first("currency").toUpperCase();
  const currency =
    currencyIn(
      named || first("total") + first("price") + first("lineTotal") + (/\(([A-Z]{3}|[€£])\)/.exec(header)?.[1] ?? ""),
    ) ?? tenant.currency;
  if (named && !/^([A-Z]{3}|[€£])$/.test(named))
    return new RowProblem("The currency is not a code such as USD", quoteValue(named));

  const statuses = readOrderStatus(plan, rows);
  if (statuses instanceof RowProblem) return statuses;
  const cancelledAt = first("cancelledAt");
  const cancels = statuses.has("cancelled") || (!isBlank(cancelledAt) && readYesOrNo(cancelledAt) !== false);
  const refund = amount || cancels || statuses.has("refunded") ? { amount, cancels } : undefined;
  const note =
    statuses.has("partly-refunded") && !refund
      ? "The order was partly refunded, but the file does not say by how much, so all of it counts."
      : undefined;

  const items = lines
    .map(({ item }) => ({ ...item, price: item.price ?? 0 }))
    .filter(({ sku, productId, name, category, price }) => sku || productId || name || category || price);
  const [consents, order] = [given.map(({ consent }) => consent), { id, total, currency, items }];
  return idProblem("order id", id) ?? { rows, customer, consents, order, orderedAt, refund, note };
}

export function groupByOrder(plan: ImportPlan, rows: FileRow[]): FileRow[][] {
  const groups = new Map<string | number, FileRow[]>();
  for (const row of rows) {
    const key = orderNumberOf(plan, row) || row.line;
    const group = groups.get(key);
    if (group) group.push(row);
    else groups.set(key, [row]);
  }
  return [...groups.values()];
}

/**
 * All of an order's rows are imported or refused together, so the refused rows can be fixed and imported on their own.
 */
export function readOrders(
  plan: ImportPlan,
  all: FileRow[],
): { orders: OrderRows[]; refused: ImportSliceResult["refused"] } {
  const orders: OrderRows[] = [];
  const refused: ImportSliceResult["refused"] = [];
  for (const rows of groupByOrder(plan, all)) {
    const read = rows.map((row) => readOrderLine(plan, row));
    const lines = read.filter((line): line is OrderLine => !(line instanceof RowProblem));
    const faulty = rows[read.findIndex((line) => line instanceof RowProblem)];
    const order = faulty
      ? new RowProblem("Another row of the order was refused", `row ${faulty.line}`)
      : readOrder(plan, rows, lines);
    if (!(order instanceof RowProblem)) orders.push(order);
    else
      rows.forEach((row, index) => {
        const own = read[index];
        refused.push({ row, problem: own instanceof RowProblem ? own : order });
      });
  }
  return { orders, refused };
}
