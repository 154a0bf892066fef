import { quoteValue } from "@/flow/format-text";
import type { ImportColumn, ImportPlan } from "./import-plan";
import type { FileRow, FormatClues, ImportSettings, ImportState, Question } from "./import-state";
import { dateClue } from "./read-date";
import { parseNumberBothWays } from "./read-number";

const AMOUNTS = ["quantity", "price", "lineTotal", "total", "refunded"];
const isDate = ({ target, type }: ImportColumn): boolean => target === "orderedAt" || type === "date";
const isNumber = ({ target, type }: ImportColumn): boolean => AMOUNTS.includes(target) || type === "number";

function numberClue(text: string): keyof FormatClues | undefined {
  const { point, comma } = parseNumberBothWays(text);
  if (point === comma) return undefined;
  return comma === undefined ? "point" : point === undefined ? "comma" : "openNumber";
}

/** Returns the import's format clues, plus those found in these rows' dates and numbers. */
export function gatherFormatClues(
  { columns }: ImportPlan,
  { clues, layout: format }: ImportState,
  rows: FileRow[],
): FormatClues {
  const found = { ...clues };
  for (const column of columns.filter((column) => isDate(column) || isNumber(column))) {
    const seen = new Set<string>();
    for (const { line, cells } of rows) {
      const text = cells[column.index] ?? "";
      if (seen.has(text)) continue;
      seen.add(text);
      const clue = isDate(column) ? dateClue(text) : numberClue(text);
      // In a comma-delimited file, a point in a number is taken as a decimal point.
      const isPlain = clue === "openNumber" && format.delimiter === "," && text.includes(".");
      if (clue && !isPlain)
        found[clue] ??=
          `${column.isEncrypted ? `the value of ${quoteValue(column.header)}` : quoteValue(text)} in row ${line}`;
    }
  }
  return found;
}

/** Fills in the date order and decimal separator where the options omit them and the clues agree. */
export function withDetectedFormats(options: ImportSettings, { dmy, mdy, point, comma }: FormatClues): ImportSettings {
  return {
    ...options,
    dateOrder: options.dateOrder ?? (!dmy === !mdy ? undefined : dmy ? "dmy" : "mdy"),
    decimal: options.decimal ?? (!point === !comma ? undefined : point ? "point" : "comma"),
  };
}

/** The questions to ask the user when the date order or decimal separator is ambiguous. */
export function formatQuestions(clues: FormatClues): Question[] {
  const { dateOrder, decimal } = withDetectedFormats({}, clues);
  const questions: Question[] = [];
  if (!dateOrder && (clues.openDate || clues.dmy))
    questions.push({
      option: "dateOrder",
      text: clues.dmy
        ? `The dates are ambiguous: ${clues.dmy} has the day first, but ${clues.mdy} has the month first.`
        : `The dates are ambiguous: day and month cannot be told apart in ${clues.openDate}.`,
      choices: [
        { value: "dmy", label: "Day first: 01/02 is 1 February" },
        { value: "mdy", label: "Month first: 01/02 is January 2" },
      ],
    });
  if (!decimal && clues.openNumber)
    questions.push({
      option: "decimal",
      text: `The numbers are ambiguous: ${clues.openNumber} could have decimals or thousands.`,
      choices: [
        { value: "point", label: "Decimal point: 1,234.50" },
        { value: "comma", label: "Decimal comma: 1.234,50" },
      ],
    });
  return questions;
}

export const needsFormatClues = ({ columns, options }: ImportPlan): boolean =>
  (!options.dateOrder && columns.some(isDate)) || (!options.decimal && columns.some(isNumber));
