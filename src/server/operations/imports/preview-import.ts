import { formatList } from "@/flow/format-text";
import { formatMoney } from "@/flow/money";
import { inZone } from "@/flow/time";
import type { TenantScope } from "@/server/platform/db";
import { draftImportPlan } from "./draft-plan";
import { gatherFormatClues, withDetectedFormats } from "./format-clues";
import { findImport } from "./get-import";
import { type ImportPlan, planProblem } from "./import-plan";
import { type FileRow, type ImportSettings, importStateOf, type Question, RowProblem } from "./import-state";
import { maskCells, maskColumns } from "./mask-cells";
import { findDoubts } from "./questions/find-doubts";
import { questionsOf } from "./questions/questions";
import { readContact } from "./read-contact";
import { readOrders } from "./read-orders";
import { requireDraft } from "./start-import";
import { type ColumnTarget, targetsOf } from "./targets";

const PREVIEW_ROWS = 10;
const CONSENTS = {
  bounce: "bounced",
  complaint: "complained",
  "never-subscribed": "not subscribed",
  subscribed: "subscribed",
  unsubscribed: "unsubscribed",
  unknown: "unknown",
};

interface Table {
  headers: string[];
  rows: { cells: string[]; problem: string | null }[];
}

export interface ImportPreview {
  source: string | null;
  columns: { header: string; target: ColumnTarget; samples: string[] }[];
  targets: { value: ColumnTarget; label: string }[];
  rows: string[][];
  read: Table;
  questions: Question[];
  problem: string | null;
}

function refusedRow(headers: string[], { line }: FileRow, problem: RowProblem): Table["rows"][number] {
  return { cells: headers.map((_, index) => (index === 0 ? `Row ${line}` : "")), problem: problem.text };
}

function contactsTable(plan: ImportPlan, sample: FileRow[]): Table {
  const headers = ["Contact", "First name", "Last name", "Phone", "Consent", "Tags"];
  const rows = sample.slice(0, PREVIEW_ROWS).map((row) => {
    const contact = readContact(plan, row);
    if (contact instanceof RowProblem) return refusedRow(headers, row, contact);
    const { email, userId = "", firstName = "", lastName = "", phone = "", consent, tags } = contact;
    const said = CONSENTS[consent.suppression ?? consent.email ?? "unknown"];
    return { cells: [email ?? userId, firstName, lastName, phone, said, tags.join(", ")], problem: null };
  });
  return { headers, rows };
}

function ordersTable(plan: ImportPlan, sample: FileRow[]): Table {
  const headers = ["Order", "Customer", "Date", "Products", "Total"];
  const { orders, refused } = readOrders(plan, sample);
  const acceptedRows = orders.slice(0, PREVIEW_ROWS).map(({ rows, order, customer, orderedAt }) => ({
    line: rows[0]?.line ?? 0,
    cells: [
      order.id,
      customer.email ?? customer.userId ?? "",
      inZone(orderedAt, plan.tenant.timezone).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" }),
      formatList(
        order.items.map(({ quantity, name, sku }) => `${quantity} × ${name ?? sku ?? "item"}`),
        "and",
      ),
      formatMoney(order.total, order.currency),
    ],
    problem: null,
  }));
  const refusedPreviewRows = refused.map(({ row, problem }) => ({
    line: row.line,
    ...refusedRow(headers, row, problem),
  }));
  const rows = [...acceptedRows, ...refusedPreviewRows].sort((a, b) => a.line - b.line).slice(0, PREVIEW_ROWS);
  return { headers, rows: rows.map(({ cells, problem }) => ({ cells, problem })) };
}

/** How a draft's first rows would be read with these options. */
export async function previewImport(scope: TenantScope, id: string, options: ImportSettings): Promise<ImportPreview> {
  const stored = await findImport(scope, id);
  requireDraft(stored);
  const { plan: given, sample } = await draftImportPlan(scope, stored, options);
  const state = importStateOf(stored);
  const clues = gatherFormatClues(given, state, sample);
  const doubts = findDoubts(given, state.doubts ?? [], sample, true);
  const plan = { ...given, options: withDetectedFormats(given.options, clues) };
  const problem = planProblem(plan);
  const toTable = plan.kind === "contacts" ? contactsTable : ordersTable;
  const shown = sample.map((row) => maskCells(plan, row));
  return {
    source: plan.source,
    columns: plan.columns.map(({ header, target, isUnsure, index }) => ({
      header,
      target: isUnsure ? "unsure" : target,
      samples: [...new Set(shown.map((cells) => cells[index] ?? "").filter(Boolean))].slice(0, 3),
    })),
    targets: targetsOf(plan.kind).map(({ value, label }) => ({ value, label })),
    rows: shown.slice(0, PREVIEW_ROWS),
    read: toTable(plan, problem ? [] : sample.map((row) => maskColumns(plan, row))),
    questions: questionsOf(plan, { clues, doubts }),
    problem,
  };
}
