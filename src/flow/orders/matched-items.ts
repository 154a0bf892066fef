import type { OrderItem } from "../facts";
import type { ProgramNode } from "../interpreter/program";
import type { Outcome, RunState } from "../interpreter/run-state";
import { listed } from "../words";
import { keptLines, type Line } from "./refunded-lines";

/** What one branch of a split matched, as positions in the order. */
export interface BranchLines {
  id: string;
  lines: number[];
  /** It is the branch taken, or leads to the same step, so what follows is about its items. */
  followed?: boolean;
}

/** What settings and templates read as `matched`. */
export interface Matched {
  items: OrderItem[];
  /** "Earl Grey and Assam". */
  names: string | null;
  all: OrderItem[];
  /** Only those that have items, since an empty list is true in Liquid. */
  branches: Record<string, OrderItem[]>;
}

type Run = Pick<RunState, "trigger" | "context">;

/** A split's branches, as the trail keeps them. */
export function branchesTaken(
  at: ProgramNode | undefined,
  { exit = "", branches }: Outcome,
): BranchLines[] | undefined {
  const next = at?.next.get(exit);
  return branches?.map(({ id, lines }) =>
    id === exit || (next !== undefined && at?.next.get(id) === next) ? { id, lines, followed: true } : { id, lines },
  );
}

export function namesOf(items: OrderItem[]): string {
  const names = items.map((item) => item.name ?? item.sku ?? item.category ?? "an item");
  return listed([...new Set(names)], "and");
}

function keptOf({ trigger, context }: Run): Line[] {
  return keptLines(trigger.order?.items ?? [], context.refunded);
}

function among(kept: Line[], positions: number[]): Line[] {
  const wanted = new Set(positions);
  return kept.filter(({ position }) => wanted.has(position));
}

/** The kept lines of the latest branch taken, or of the next that shares its way. Undefined if no split matched. */
function takenLines(run: Run, kept: Line[]): Line[] | undefined {
  const split = run.context.trail.findLast(({ branches }) => branches?.some(({ followed }) => followed));
  const followed = split?.branches?.filter(({ followed }) => followed).map(({ lines }) => among(kept, lines));
  return followed && (followed.find((lines) => lines.length > 0) ?? []);
}

/** The order's lines less refunds, and those of them that the run has been narrowed to. */
export function linesOf(run: Run): { kept: Line[]; matched: Line[] } {
  const kept = keptOf(run);
  return { kept, matched: takenLines(run, kept) ?? kept };
}

/** Undefined until the run has passed a product split. */
export function matchedIn(run: Run): Matched | undefined {
  if (!run.context.trail.some((step) => step.branches)) return undefined;
  const branches = run.context.trail.flatMap((step) => step.branches ?? []);
  const kept = keptOf(run);
  const itemsAt = (positions: number[]): OrderItem[] => among(kept, positions).map(({ item }) => item);
  const items = (takenLines(run, kept) ?? []).map(({ item }) => item);
  return {
    items,
    names: namesOf(items) || null,
    all: itemsAt(branches.flatMap(({ lines }) => lines)),
    branches: Object.fromEntries(
      branches.map(({ id, lines }) => [id, itemsAt(lines)] as const).filter(([, some]) => some.length > 0),
    ),
  };
}
