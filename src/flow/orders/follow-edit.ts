import type { OrderItem, ProductFilter } from "../facts";
import type { Program } from "../interpreter/program";
import type { BranchLines, RunMemory } from "../interpreter/run-state";
import { namesOf } from "./matched-items";
import { productMatcher } from "./product-matcher";

const identityOf = ({ sku, productId, name }: OrderItem): string | null => sku ?? productId ?? name;

/** The positions among `after` of the products that were at some positions among `before`. */
function moved(positions: number[], before: OrderItem[], after: OrderItem[]): number[] {
  const wanted = new Set(positions.flatMap((position) => (before[position] ? identityOf(before[position]) : [])));
  return after.flatMap((item, position) => (wanted.has(identityOf(item)) ? position : []));
}

/** A product split is asked again, so that a shirt exchanged for another size keeps the run on the shirts' branch. */
function branchesAfter(
  { nodes }: Program,
  { nodeId, branches = [] }: RunMemory["trail"][number],
  before: OrderItem[],
  after: OrderItem[],
): BranchLines[] {
  const at = nodes.get(nodeId);
  if (at?.node.type !== "product-split" || !at.implementation)
    return branches.map((branch) => ({ ...branch, lines: moved(branch.lines, before, after) }));
  const settings = at.implementation.settings.unresolved as { branches: (ProductFilter & { id: string })[] };
  return settings.branches.flatMap((branch) => {
    const isListed = productMatcher(branch);
    const lines = after.flatMap((item, position) => (isListed(item) ? position : []));
    const taken = branches.find(({ id }) => id === branch.id);
    return taken || lines.length > 0 ? { ...taken, id: branch.id, lines } : [];
  });
}

const followedLines = ({ replenishing, trail }: RunMemory): number[] =>
  replenishing ??
  trail.flatMap(({ branches = [] }) => branches.flatMap(({ followed, lines }) => (followed ? lines : [])));

/**
 * A run's memory after its order's items were edited, with the reason to end the run if all that it was about is gone.
 * The caller works out again what was refunded.
 */
export function followEdit(
  program: Program,
  context: RunMemory,
  { orderId, before, after }: { orderId: string; before: OrderItem[]; after: OrderItem[] },
): { context: RunMemory; endReason?: string } {
  const edited: RunMemory = {
    ...context,
    refunded: undefined,
    replenishing: context.replenishing && moved(context.replenishing, before, after),
    trail: context.trail.map((step) =>
      step.branches ? { ...step, branches: branchesAfter(program, step, before, after) } : step,
    ),
  };
  const concerned = followedLines(context).flatMap((position) => before[position] ?? []);
  if (concerned.length === 0 || followedLines(edited).length > 0 || program.keepOnRefund) return { context: edited };
  return { context: edited, endReason: `Order ${orderId} was edited, and no longer has ${namesOf(concerned)}.` };
}
