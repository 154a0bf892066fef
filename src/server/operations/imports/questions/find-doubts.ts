import { quoteValue } from "@/flow/format-text";
import { isBlank, readCustomerId } from "../cell-values";
import { mayRefuseEmail, recogniseBuyerConsent } from "../consent/consent-columns";
import { consentIn, doubtfulTags } from "../consent/read-consent";
import { cellOf, type ImportColumn, type ImportPlan, shapeProblem } from "../import-plan";
import type { Doubt, FileRow } from "../import-state";
import { mayBeMisaligned } from "../mask-cells";
import { mayUndoPurchase, statusesUnder, statusIn } from "../order-status";
import { addressOf } from "../read-customer";
import { groupByOrder } from "../read-orders";
import { CONSENT_TARGETS } from "../targets";
import { columnKey, valueKey } from "./answers";

/** The rest are asked about once these are answered. */
const MAX_OPEN_DOUBTS = 20;
/** A customer may move to a second address, but an id with this many is more likely what the shop writes for guests. */
const SHARED_BY = 3;

type Found = Pick<Doubt, "about" | "line"> & { text: string };

/** Each value of a column once, with the first row that has it. */
function valuesOf({ index }: ImportColumn, rows: FileRow[]): { text: string; line: number }[] {
  const lines = new Map<string, number>();
  for (const { cells, line } of rows) if (!lines.has(cells[index] ?? "")) lines.set(cells[index] ?? "", line);
  return [...lines].map(([text, line]) => ({ text, line })).filter(({ text }) => !isBlank(text));
}

function doubtedColumn(plan: ImportPlan, column: ImportColumn, rows: FileRow[]): Found[] {
  const { name, header } = column;
  const isAboutEmail = plan.kind === "contacts" || recogniseBuyerConsent(header, []);
  const value = valuesOf(column, rows).find(({ text }) =>
    isAboutEmail ? mayRefuseEmail(name, text) : mayUndoPurchase(plan, column, text),
  );
  return value ? [{ ...value, about: isAboutEmail ? "consent-column" : "status-column" }] : [];
}

function unknownStatuses(plan: ImportPlan, column: ImportColumn, rows: FileRow[], isStart: boolean): Found[] {
  // The first of these orders may have had its status in a row of the previous slice.
  const blank = groupByOrder(plan, rows)
    .slice(isStart ? 0 : 1)
    .find((order) => statusesUnder(column, order).length === 0 && order.some((row) => cellOf(plan, row, "orderedAt")));
  return [...valuesOf(column, rows), ...(blank?.[0] ? [{ text: "", line: blank[0].line }] : [])]
    .filter(({ text }) => !statusIn(plan, column, text))
    .map((value) => ({ ...value, about: "status" }));
}

function sharedIds(plan: ImportPlan, column: ImportColumn, rows: FileRow[]): Found[] {
  const addresses = new Map<string, Set<string>>();
  return rows.flatMap((row) => {
    const [id, address] = [readCustomerId(row.cells[column.index] ?? ""), addressOf(plan, row).email];
    if (!id || !address) return [];
    const seen = addresses.get(id) ?? new Set();
    addresses.set(id, seen.add(address));
    return seen.size === SHARED_BY ? { about: "customer" as const, text: id, line: row.line } : [];
  });
}

function doubtedValues(plan: ImportPlan, column: ImportColumn, rows: FileRow[], isStart: boolean): Found[] {
  const { target } = column;
  if (target === "status") return unknownStatuses(plan, column, rows, isStart);
  if (target === "externalId") return sharedIds(plan, column, rows);
  if (target === "tags")
    return valuesOf(column, rows).flatMap(({ text, line }) =>
      doubtfulTags(text).map((tag) => ({ about: "consent" as const, text: tag, line })),
    );
  if (!CONSENT_TARGETS.includes(target)) return [];
  return valuesOf(column, rows)
    .filter(({ text }) => !consentIn(column, text))
    .map((value) => ({ ...value, about: "consent" }));
}

export const canHoldDoubts = ({ columns }: ImportPlan): boolean =>
  columns.some(
    ({ target, isUnsure }) => isUnsure || ["status", "externalId", "tags", ...CONSENT_TARGETS].includes(target),
  );

/** Adds what these rows leave in doubt, answered or not, to what is known. It never quotes an encrypted value. */
export function findDoubts(plan: ImportPlan, known: Doubt[], all: FileRow[], isStart: boolean): Doubt[] {
  const rows = all.filter((row) => !shapeProblem(plan, row) && !mayBeMisaligned(plan, row));
  const doubts = new Map(known.map((doubt) => [doubt.key, doubt]));
  const isOpen = (key: string): boolean => !plan.options.answers?.[key];
  let open = [...doubts.keys()].filter(isOpen).length;
  for (const column of plan.columns) {
    const { index, target, isUnsure, isEncrypted } = column;
    const found = [
      ...(isUnsure ? doubtedColumn(plan, column, rows) : []),
      ...(isEncrypted ? [] : doubtedValues(plan, column, rows, isStart)),
    ];
    for (const { about, text, line } of found) {
      const isColumn = about.endsWith("-column");
      const key = isColumn ? columnKey(column) : valueKey(column, text);
      if (doubts.has(key) || (isOpen(key) && open++ >= MAX_OPEN_DOUBTS)) continue;
      const value = isEncrypted ? "a value" : text ? quoteValue(text) : "an empty cell";
      doubts.set(key, { key, about, line, value, index, target: isColumn ? "unsure" : target });
    }
  }
  return [...doubts.values()];
}
