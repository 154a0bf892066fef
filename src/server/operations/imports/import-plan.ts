import { formatList, quoteValue } from "@/flow/format-text";
import { findFieldByName, normaliseName } from "@/server/audience";
import type { Field, Import, Tenant, TenantScope } from "@/server/platform/db";
import {
  type FileRow,
  type ImportKind,
  importKindSchema,
  type ImportSettings,
  importStateOf,
  RowProblem,
} from "./import-state";
import { answerTo, COLUMN_CHOICES, columnKey } from "./questions/answers";
import { recogniseSource } from "./recognise-source";
import { type ColumnTarget, REPEATABLE_TARGETS, targetsOf } from "./targets";

export interface ImportColumn {
  index: number;
  header: string;
  /** The header after `normaliseName`. */
  name: string;
  target: ColumnTarget;
  /** True if `target` is, or awaits, the answer to a question. */
  isUnsure: boolean;
  isAttribute: boolean;
  /** For an attribute: its key, and the type of its field if it has one. */
  key: string;
  type?: Field["type"];
  /** True if the header matches an encrypted field, whatever the column is imported as. */
  isEncrypted: boolean;
}

/** The column mapping and settings needed to read an import's rows. */
export interface ImportPlan {
  kind: ImportKind;
  source: string | null;
  fileName: string;
  uploadedAt: Date;
  columns: ImportColumn[];
  indexOf: Partial<Record<ColumnTarget, number>>;
  options: ImportSettings;
  tenant: Tenant;
  now: Date;
}

/** Millrace keeps less about these than the file says, so segments and templates also get them as attributes. */
const ALSO_ATTRIBUTES: readonly ColumnTarget[] = ["attribute", "otherEmail", "consentAt", "smsConsent", "smsOptOut"];

/** "Loyalty Tier" and "LOYALTY_TIER" become `loyalty_tier`. A header that is a key already stays as it is. */
function attributeKey(header: string): string {
  if (/^attributes\./i.test(header)) return header.slice("attributes.".length);
  if (/^[a-z][a-zA-Z0-9]*$/.test(header)) return header;
  return (header.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).join("_").slice(0, 100);
}

export async function loadImportPlan(scope: TenantScope, stored: Import, options: ImportSettings): Promise<ImportPlan> {
  const { headers } = importStateOf(stored).layout;
  const kind = importKindSchema.parse(stored.kind);
  const fields = await scope.tx.field.findMany();
  const columns = headers.map((header, index): ImportColumn => {
    const own = attributeKey(header) || `column_${index + 1}`;
    const field = findFieldByName(fields, own);
    const name = normaliseName(header);
    const given = options.columns?.[index] ?? "ignore";
    const answer =
      given === "unsure" ? (answerTo(options, columnKey({ name, index }), COLUMN_CHOICES) ?? "other") : given;
    const target = answer !== "other" ? answer : kind === "contacts" ? "attribute" : "ignore";
    const isAttribute = kind === "contacts" && ALSO_ATTRIBUTES.includes(target) && name !== "emailconsentat";
    const type = isAttribute ? field?.type : undefined;
    return {
      index,
      header,
      name,
      target,
      isUnsure: given === "unsure",
      isAttribute,
      key: field?.key ?? own,
      type,
      isEncrypted: !!field?.encryption,
    };
  });
  const keys = new Set<string>();
  for (const column of columns.filter(({ isAttribute }) => isAttribute)) {
    // Duplicate keys get a suffix, except for an encrypted field: under another key its values would be stored as
    // plaintext.
    if (keys.has(column.key) && !column.isEncrypted) column.key += `_${column.index + 1}`;
    keys.add(column.key);
  }
  return {
    kind,
    fileName: stored.fileName,
    uploadedAt: stored.createdAt,
    source: recogniseSource(headers),
    columns,
    indexOf: Object.fromEntries(columns.map(({ target, index }) => [target, index])),
    options,
    tenant: scope.tenant,
    now: scope.now,
  };
}

export const cellOf = ({ indexOf }: ImportPlan, { cells }: FileRow, target: ColumnTarget): string =>
  cells[indexOf[target] ?? -1] ?? "";

const REQUIRED_TARGETS: Record<ImportKind, [string, ColumnTarget[]][]> = {
  contacts: [["an email address, a customer id or a phone number", ["email", "externalId", "phone"]]],
  orders: [
    ["the order number (order_id)", ["orderId"]],
    ["the customer (email or customer_id)", ["email", "externalId"]],
    ["the order date (ordered_at)", ["orderedAt"]],
    ["a price or a total", ["price", "lineTotal", "total", "lineItems"]],
  ],
};

/** Why this column mapping cannot be imported, or null if it can. */
export function planProblem({ kind, columns, indexOf, options }: ImportPlan): string | null {
  if (options.columns?.length !== columns.length) return `Say what each of the file’s ${columns.length} columns holds.`;
  const labels = new Map(targetsOf(kind).map(({ value, label }) => [value, label]));
  for (const { target, index, header } of columns) {
    if (!labels.has(target)) return `${quoteValue(header)} cannot be ${target} in a file of ${kind}.`;
    if (!REPEATABLE_TARGETS.has(target) && indexOf[target] !== index)
      return `Only one column can be ${quoteValue(labels.get(target))}.`;
  }
  const missing = REQUIRED_TARGETS[kind].filter(([, targets]) =>
    targets.every((target) => indexOf[target] === undefined),
  );
  if (missing.length === 0) return null;
  const headers = formatList(
    columns.map(({ header }) => quoteValue(header)),
    "and",
  );
  return `No column holds ${missing.map(([what]) => what).join(", nor ")}. The file’s columns are ${headers}.`;
}

/** Matches a cell that swallowed the following rows, from a stray quotation mark to the next quoted cell. */
export const SWALLOWED_ROWS = /^"[^"\r\n]*[\r\n][^"]*[,;|\t\r\n]"/;

/** Refuses a misaligned row, which would put values in the wrong columns, and a repeated header row. */
export function shapeProblem({ columns }: ImportPlan, { cells }: FileRow): RowProblem | undefined {
  if (cells.some((cell) => SWALLOWED_ROWS.test(cell)))
    return new RowProblem("A quotation mark is not closed, so the rows after it were read as part of this one");
  if (cells.length > columns.length && cells.slice(columns.length).some(Boolean))
    return new RowProblem("The row has more cells than the header", "a value may need quotation marks around it");
  if (columns.every(({ header, index }) => header === cells[index]))
    return new RowProblem("The row repeats the header");
  return undefined;
}
