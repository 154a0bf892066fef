import { z } from "zod";
import { TARGETS } from "./targets";

export const kindSchema = z.enum(["contacts", "orders"], "must be contacts or orders");
export type Kind = z.infer<typeof kindSchema>;

export const optionsSchema = z.object({
  columns: z.array(z.enum(TARGETS)).max(1_000).optional(),
  dateOrder: z.enum(["dmy", "mdy"], "must be dmy or mdy").optional(),
  decimal: z.enum(["point", "comma"], "must be point or comma").optional(),
  consent: z.enum(["subscribed", "unsubscribed"], "must be subscribed or unsubscribed").optional(),
  tag: z.string().trim().max(100).optional(),
});
export type Options = z.infer<typeof optionsSchema>;

/** A place between two rows: the bytes and the rows that come before it. */
export interface Position {
  offset: number;
  line: number;
}

export interface Layout {
  delimiter: string;
  headers: string[];
  start: Position;
}

/** A row as a spreadsheet would number it. */
export interface Row {
  line: number;
  cells: string[];
}

/** For each way of writing dates and amounts, the first value that proves it or that leaves it open. */
export type Clues = Partial<Record<"dmy" | "mdy" | "openDate" | "point" | "comma" | "openNumber", string>>;

export interface ImportState {
  /** `survey` looks for clues and writes nothing. `read` stores contacts, or sorts order lines into piles for `orders`. */
  phase: "survey" | "read" | "orders";
  /** The size of the stored text, which is UTF-8 whatever was uploaded. */
  length: number;
  layout: Layout;
  position: Position;
  clues: Clues;
  slice: number;
  pile: number;
  created: number;
  reasons: Record<string, number>;
  notes: string[];
}

export function initialState(length = 0, layout?: Layout): ImportState {
  const start = layout?.start ?? { offset: 0, line: 0 };
  return {
    phase: "survey",
    length,
    layout: layout ?? { delimiter: ",", headers: [], start },
    position: start,
    clues: {},
    slice: 0,
    pile: 0,
    created: 0,
    reasons: {},
    notes: [],
  };
}

export const stateOf = ({ state }: { state: unknown }): ImportState => state as ImportState;

/** Why a row is refused. Rows are counted by `reason`, so the value at fault is kept apart from it. */
export class Problem {
  constructor(
    readonly reason: string,
    readonly detail = "",
  ) {}

  get text(): string {
    return this.detail ? `${this.reason}: ${this.detail}.` : `${this.reason}.`;
  }
}

export interface Outcome {
  imported: number;
  created: number;
  refused: { row: Row; problem: Problem }[];
  notes: string[];
}
