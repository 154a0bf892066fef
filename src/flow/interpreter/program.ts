import { ERROR_EXIT, exitOf, type FlowDefinition, type FlowNode } from "../definition";
import type { NodeCatalog, NodeType, TriggerSpec } from "../node-type";
import { leavesOf, type Rule, ruleSchema } from "../rules/rule";
import { type CompiledSettings, compileSettings } from "../settings/compile-settings";
import { PURCHASE_EVENT } from "../facts";

export interface ProgramNode {
  node: FlowNode;
  /** Absent when the type is not installed; a run that reaches the node then fails there. */
  implementation?: { type: NodeType; settings: CompiledSettings };
  /** The target node id of each exit. */
  next: Map<string, string>;
  /** The node to go to on failure. Unset if the node defines its own exit called `error`, which is a normal exit. */
  onError?: string;
}

/** A compiled flow version. Versions never change, so all runs of a version share one program. */
export interface Program {
  nodes: Map<string, ProgramNode>;
  triggers: { nodeId: string; spec: TriggerSpec }[];
  exitRule?: Rule;
  keepOnRefund?: boolean;
  holdoutPercent?: number;
  /** True if it has a replenishment delay, which needs reorder intervals and the items of the contact's orders. */
  replenishes?: boolean;
  /** True if one of its steps waits for a purchase, or asks whether there has lately been one. */
  watchesPurchases?: boolean;
  /** Every rule that it may evaluate, so that the caller loads only the data that those rules need. */
  rules: Rule[];
  /** `rules` without the triggers' audience rules. */
  rulesAfterEntry: Rule[];
  templateIds: string[];
  contentKeys: string[];
}

function hasOwnErrorExit({ implementation }: ProgramNode): boolean {
  if (!implementation || implementation.settings.problems.length > 0) return false;
  return implementation.type.exits(implementation.settings.unresolved).some(({ id }) => id === ERROR_EXIT);
}

function asksOfLatePurchase(rule: Rule): boolean {
  return leavesOf(rule).some((leaf) =>
    "orders" in leaf
      ? leaf.orders.sinceEntering || leaf.orders.withinDays || leaf.measure === "daysSinceLast"
      : "events" in leaf && leaf.events.name === PURCHASE_EVENT,
  );
}

export function contentKeysIn(reads: string[][]): string[] {
  return reads.flatMap(([name, key]) => (name === "content" && key ? [key] : []));
}

export function compileProgram(definition: FlowDefinition, catalog: NodeCatalog): Program {
  const program: Program = {
    nodes: new Map(),
    triggers: [],
    rules: [],
    rulesAfterEntry: [],
    templateIds: [],
    contentKeys: [],
  };
  program.exitRule = ruleSchema.safeParse(definition.settings?.exitRule).data;
  program.keepOnRefund = definition.settings?.keepOnRefund;
  program.holdoutPercent = definition.settings?.holdoutPercent;
  const audiences: Rule[] = [];
  if (program.exitRule) program.rulesAfterEntry.push(program.exitRule);
  for (const node of definition.nodes) {
    const type = catalog.get(node.type);
    const implementation = type && { type, settings: compileSettings(type, node.config) };
    program.nodes.set(node.id, { node, implementation, next: new Map() });
    if (!implementation) continue;
    if (node.type === "replenishment-delay") program.replenishes = true;
    const { rules, references, reads, unresolved, problems } = implementation.settings;
    program.contentKeys.push(...contentKeysIn(reads.map(({ read }) => read)));
    if (!type.startsOn && (node.config.event === PURCHASE_EVENT || rules.some(({ rule }) => asksOfLatePurchase(rule))))
      program.watchesPurchases = true;
    const consulted = type.startsOn ? audiences : program.rulesAfterEntry;
    consulted.push(...rules.map(({ rule }) => rule));
    for (const { kind, id } of references) {
      if (kind === "segment") consulted.push({ segment: id });
      if (kind === "template") program.templateIds.push(id);
    }
    if (type.startsOn && problems.length === 0)
      program.triggers.push({ nodeId: node.id, spec: type.startsOn(unresolved) });
  }
  program.rules = [...audiences, ...program.rulesAfterEntry];
  for (const edge of definition.edges) program.nodes.get(edge.source)?.next.set(exitOf(edge), edge.target);
  for (const at of program.nodes.values())
    if (at.next.has(ERROR_EXIT) && !hasOwnErrorExit(at)) at.onError = at.next.get(ERROR_EXIT);
  return program;
}
