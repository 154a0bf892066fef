import type { OrderItem } from "../facts";
import { formatList } from "../format-text";
import type { ProgramNode } from "../interpreter/program";
import type { BranchLines, RunState, StepOutcome } from "../interpreter/run-state";
import { keptLines, type Line } from "./refunded-lines";

/** What settings and templates read as `matched`. */
export interface Matched {
  items: OrderItem[];
  /** The items' names as a phrase, such as "Earl Grey and Assam". */
  names: string | null;
  all: OrderItem[];
  /** Items by branch id. Branches with no items are omitted, because an empty list is truthy in Liquid. */
  branches: Record<string, OrderItem[]>;
}

type Run = Pick<RunState, "trigger" | "context">;

/** A split's matched branches for the run's trail, with `followed` set on those that lead where the run goes. */
export function branchesTaken(
  at: ProgramNode | undefined,
  { exit = "", branches }: StepOutcome,
): BranchLines[] | undefined {
  const next = at?.next.get(exit);
  return branches?.map(({ id, lines }) =>
    id === exit || (next !== undefined && at?.next.get(id) === next) ? { id, lines, followed: true } : { id, lines },
  );
}

export function namesOf(items: OrderItem[]): string {
  const names = items.map((item) => item.name ?? item.sku ?? item.category ?? "an item");
  return formatList([...new Set(names)], "and");
}

function keptOf({ trigger, context }: Run): Line[] {
  return keptLines(trigger.order?.items ?? [], context.refunded);
}

/** Returns a function that gives the lines at some positions, each once and as the order lists them. */
function lineFinder(kept: Line[]): (positions: number[]) => Line[] {
  const byPosition: (Line | undefined)[] = [];
  for (const line of kept) byPosition[line.position] = line;
  return (positions) => {
    const isAscending = positions.every((position, index) => index === 0 || position > (positions[index - 1] ?? 0));
    const wanted = isAscending ? positions : [...new Set(positions)].sort((one, other) => one - other);
    return wanted.map((position) => byPosition[position]).filter((line) => line !== undefined);
  };
}

/**
 * The unrefunded lines of the branch taken at the latest split that matched. If it has none left, those of the next
 * branch that leads to the same node. Undefined if no split matched.
 */
function takenLines(run: Run, linesAt: ReturnType<typeof lineFinder>): Line[] | undefined {
  const split = run.context.trail.findLast(({ branches }) => branches?.some(({ followed }) => followed));
  const followed = split?.branches?.filter(({ followed }) => followed).map(({ lines }) => linesAt(lines));
  return followed && (followed.find((lines) => lines.length > 0) ?? []);
}

/** The order's lines net of refunds (`kept`), and those of them that the latest product split selected (`matched`). */
export function linesOf(run: Run): { kept: Line[]; matched: Line[] } {
  const kept = keptOf(run);
  return { kept, matched: takenLines(run, lineFinder(kept)) ?? kept };
}

/** Undefined until the run has passed a product split. */
export function matchedIn(run: Run): Matched | undefined {
  if (!run.context.trail.some((step) => step.branches)) return undefined;
  const linesAt = lineFinder(keptOf(run));
  const itemsAt = (positions: number[]): OrderItem[] => linesAt(positions).map(({ item }) => item);
  const positions: number[] = [];
  const branches: [string, OrderItem[]][] = [];
  for (const step of run.context.trail)
    for (const { id, lines } of step.branches ?? []) {
      for (const position of lines) positions.push(position);
      const some = itemsAt(lines);
      if (some.length > 0) branches.push([id, some]);
    }
  const items = (takenLines(run, linesAt) ?? []).map(({ item }) => item);
  return { items, names: namesOf(items) || null, all: itemsAt(positions), branches: Object.fromEntries(branches) };
}
