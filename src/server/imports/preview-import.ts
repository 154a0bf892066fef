import { formatMoney } from "@/flow/money";
import { inZone } from "@/flow/time";
import { listed } from "@/flow/words";
import type { Scope } from "../db/scope";
import { findImport } from "./get-import";
import { type Options, Problem, type Row, stateOf } from "./import-state";
import { maskCells, maskColumns } from "./mask-cells";
import { draftPlan, type Plan, planProblem } from "./plan";
import { readContact } from "./read-contact";
import { readOrders } from "./read-orders";
import { requireDraft } from "./start-import";
import { gatherClues, type Question, questionsOf, settledOptions } from "./survey";
import { type Target, targetsOf } from "./targets";

const SHOWN = 10;

interface Table {
  headers: string[];
  rows: { cells: string[]; problem: string | null }[];
}

export interface Preview {
  source: string | null;
  columns: { header: string; target: Target; samples: string[] }[];
  targets: { value: Target; label: string }[];
  rows: string[][];
  read: Table;
  questions: Question[];
  problem: string | null;
}

function refusedRow(headers: string[], { line }: Row, problem: Problem): Table["rows"][number] {
  return { cells: headers.map((_, index) => (index === 0 ? `Row ${line}` : "")), problem: problem.text };
}

function contactsTable(plan: Plan, sample: Row[]): Table {
  const headers = ["Contact", "First name", "Last name", "Phone", "Consent", "Tags"];
  const rows = sample.slice(0, SHOWN).map((row) => {
    const contact = readContact(plan, row);
    if (contact instanceof Problem) return refusedRow(headers, row, contact);
    const { email, userId = "", firstName = "", lastName = "", phone = "", consent = "unknown", tags } = contact;
    return { cells: [email ?? userId, firstName, lastName, phone, consent, tags.join(", ")], problem: null };
  });
  return { headers, rows };
}

function ordersTable(plan: Plan, sample: Row[]): Table {
  const headers = ["Order", "Customer", "Date", "Products", "Total"];
  const { orders, refused } = readOrders(plan, sample);
  const taken = orders.slice(0, SHOWN).map(({ rows, order, customer, orderedAt }) => ({
    line: rows[0]?.line ?? 0,
    cells: [
      order.id,
      customer.email ?? customer.userId ?? "",
      inZone(orderedAt, plan.tenant.timezone).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" }),
      listed(
        order.items.map(({ quantity, name, sku }) => `${quantity} × ${name ?? sku ?? "item"}`),
        "and",
      ),
      formatMoney(order.total, order.currency),
    ],
    problem: null,
  }));
  const left = refused.map(({ row, problem }) => ({ line: row.line, ...refusedRow(headers, row, problem) }));
  const rows = [...taken, ...left].sort((a, b) => a.line - b.line).slice(0, SHOWN);
  return { headers, rows: rows.map(({ cells, problem }) => ({ cells, problem })) };
}

/** How a draft's first rows would be read with these options. */
export async function previewImport(scope: Scope, id: string, options: Options): Promise<Preview> {
  const stored = await findImport(scope, id);
  requireDraft(stored);
  const { plan: given, sample } = await draftPlan(scope, stored, options);
  const clues = gatherClues(given, stateOf(stored), sample);
  const plan = { ...given, options: settledOptions(given.options, clues) };
  const problem = planProblem(plan);
  const toTable = plan.kind === "contacts" ? contactsTable : ordersTable;
  const shown = sample.map((row) => maskCells(plan, row));
  return {
    source: plan.source,
    columns: plan.columns.map(({ header, target, index }) => ({
      header,
      target,
      samples: [...new Set(shown.map((cells) => cells[index] ?? "").filter(Boolean))].slice(0, 3),
    })),
    targets: targetsOf(plan.kind).map(({ value, label }) => ({ value, label })),
    rows: shown.slice(0, SHOWN),
    read: toTable(plan, problem ? [] : sample.map((row) => maskColumns(plan, row))),
    questions: questionsOf(clues),
    problem,
  };
}
