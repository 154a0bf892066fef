import { z } from "zod";
import { type Answers, answersSchema } from "./questions/answers";
import { COLUMN_TARGETS, type ColumnTarget } from "./targets";

export const DRAFT_LIFE_MS = 86_400_000;

export const importKindSchema = z.enum(["contacts", "orders"], "must be contacts or orders");
export type ImportKind = z.infer<typeof importKindSchema>;

export const importSettingsSchema = z.object({
  columns: z.array(z.enum(COLUMN_TARGETS)).max(1_000).optional(),
  dateOrder: z.enum(["dmy", "mdy"], "must be dmy or mdy").optional(),
  decimal: z.enum(["point", "comma"], "must be point or comma").optional(),
  consent: z
    .enum(["subscribed", "never-subscribed", "unsubscribed"], "must be subscribed, never-subscribed or unsubscribed")
    .optional(),
  tag: z.string().trim().max(100).optional(),
  answers: answersSchema.optional(),
  /** With `wait`, an import that meets an open question becomes a draft again instead of failing. */
  onQuestion: z.enum(["fail", "wait"], "must be fail or wait").optional(),
});
export type ImportSettings = z.infer<typeof importSettingsSchema>;

/** A position between two rows: the number of bytes and of rows before it. */
export interface FilePosition {
  offset: number;
  line: number;
}

export interface FileFormat {
  delimiter: string;
  headers: string[];
  start: FilePosition;
}

/** `line` is the row number that a spreadsheet would show. */
export interface FileRow {
  line: number;
  cells: string[];
}

/**
 * Evidence of the file's date order and decimal separator: the first value seen of each format. `openDate` and
 * `openNumber` are ambiguous values, such as `01/02/2026` and `1,234`.
 */
export type FormatClues = Partial<Record<"dmy" | "mdy" | "openDate" | "point" | "comma" | "openNumber", string>>;

/** A column or a value that the importer does not understand. */
export interface Doubt {
  key: string;
  about: "consent" | "status" | "customer" | "consent-column" | "status-column";
  /** The column, and what it was imported as when the doubt arose. */
  index: number;
  target: ColumnTarget;
  /** The first value in doubt, as it reads in a sentence, and its row. */
  value: string;
  line: number;
}

/** It is answered in `options[option]`, or, for `answers`, in `options.answers[key]`. */
export type Question = { text: string; choices: { value: string; label: string }[] } & (
  { option: "dateOrder" | "decimal" } | { option: "answers"; key: string }
);

export const peopleSchema = z.object({
  mailable: z.number(),
  /** Those of `mailable` who have no consent on record, and whom the tenant's policy lets it email. */
  withoutConsent: z.number(),
  notMailable: z.array(z.object({ reason: z.string(), count: z.number() })),
});
export type People = z.infer<typeof peopleSchema>;

export interface ImportState {
  /**
   * `survey` scans for format clues and doubts, and imports nothing. `read` stores contacts, or partitions order lines. `orders`
   * stores one partition per slice. `count` counts who can be emailed.
   */
  phase: "survey" | "read" | "orders" | "count";
  /** The size in bytes of the stored text, which is always UTF-8. */
  length: number;
  layout: FileFormat;
  position: FilePosition;
  clues: FormatClues;
  doubts?: Doubt[];
  /** Kept here and not with the options, because their keys quote the file and the state is sealed. */
  answers?: Answers;
  /** Missing from an import that was started before people were counted. */
  people?: People;
  /** How many slices have written chunks: first of order lines, then of people. */
  slice: number;
  /** The index of the next partition to store, and then of the next group of people to count. */
  pile: number;
  created: number;
  reasons: Record<string, number>;
  notes: string[];
}

export function initialImportState(kind: ImportKind, length = 0, format?: FileFormat): ImportState {
  const start = format?.start ?? { offset: 0, line: 0 };
  return {
    // Orders skip the survey: partitioning imports nothing yet, so it can gather clues and doubts as it goes.
    phase: kind === "orders" ? "read" : "survey",
    length,
    layout: format ?? { delimiter: ",", headers: [], start },
    position: start,
    clues: {},
    slice: 0,
    pile: 0,
    created: 0,
    reasons: {},
    notes: [],
  };
}

export const importStateOf = ({ state }: { state: unknown }): ImportState => state as ImportState;

/** The settings that an opened import was started with. */
export const settingsOf = (stored: { options: unknown; state: unknown }): ImportSettings => ({
  ...importSettingsSchema.parse(stored.options),
  answers: importStateOf(stored).answers,
});

/** Why a row was refused. Refused rows are grouped by `reason`, so the offending value goes in `detail`. */
export class RowProblem {
  constructor(
    readonly reason: string,
    readonly detail = "",
  ) {}

  get text(): string {
    return this.detail ? `${this.reason}: ${this.detail}.` : `${this.reason}.`;
  }
}

export interface ImportSliceResult {
  imported: number;
  created: number;
  contactIds: string[];
  refused: { row: FileRow; problem: RowProblem }[];
  notes: string[];
}
