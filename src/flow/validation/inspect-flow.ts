import { DEFAULT_EXIT, type FlowDefinition, type FlowNode } from "../definition";
import type { Names } from "../facts";
import { Graph } from "../graph";
import type { NodeCatalog, NodeType } from "../node-type";
import { ruleSchema, segmentsIn } from "../rules/rule";
import { type CompiledSettings, compileSettings } from "../settings/compile-settings";
import type { Path } from "../settings/json-schema";
import { fieldTitle } from "../settings/parse-schema";
import { foreignTagComplaints } from "../text/foreign-tags";
import { checkGraph } from "./check-graph";
import type { Card, Inspection, Issue } from "./inspection";

export function inspectFlow(definition: FlowDefinition, catalog: NodeCatalog, names: Names): Inspection {
  const graph = new Graph(definition.edges);
  const cards = definition.nodes.map((node) => {
    const type = catalog.get(node.type);
    return type ? inspectNode(node, type, graph, names) : unknownCard(node);
  });
  const graphIssues = checkGraph(definition, cards, graph, catalog);
  const issues = [
    ...cards.flatMap((card) => card.issues),
    ...graphIssues,
    ...checkExitRule(definition.settings?.exitRule, names),
  ];
  for (const card of cards) card.issues.push(...graphIssues.filter((issue) => issue.nodeId === card.id));
  return { cards, issues };
}

function checkExitRule(given: unknown, names: Names): Issue[] {
  if (given === undefined) return [];
  const about = (path: Path, message: string): Issue => ({ path: ["settings", "exitRule", ...path], message });
  const { data: rule, error } = ruleSchema.safeParse(given);
  if (!rule) return error.issues.map(({ path, message }) => about(path as Path, `The exit condition ${message}.`));
  if ("all" in rule && rule.all.length === 0)
    return [about([], "The exit condition is empty, so everyone would leave.")];
  return segmentsIn(rule).some((id) => names.segment(id) === undefined)
    ? [about([], "The exit condition refers to a segment that does not exist.")]
    : [];
}

function unknownCard({ id, type }: FlowNode): Card {
  const issues = [{ nodeId: id, message: `There is no node type called “${type}”.` }];
  const exits = [{ id: DEFAULT_EXIT, label: "Next" }];
  return {
    id,
    type,
    label: type,
    category: "action",
    icon: "circle-question-mark",
    color: "slate",
    summary: "Unknown step",
    exits,
    issues,
  };
}

/** A node type's `summary` and `exits` expect valid settings, so they may throw on an unfinished draft. */
function orElse<T>(attempt: () => T, fallback: T): T {
  try {
    return attempt();
  } catch {
    return fallback;
  }
}

function inspectNode(node: FlowNode, type: NodeType, graph: Graph, names: Names): Card {
  const settings = compileSettings(type, node.config);
  const problems = [
    ...settings.problems,
    ...checkReferences(node, type, settings, graph, names),
    ...checkMergeTags(type, settings),
  ];
  const { label, category, icon, color } = type;
  const summary = settings.problems.length ? label : orElse(() => type.summary(settings.unresolved, names), label);
  const exits = orElse(() => type.exits(settings.unresolved, names), []).filter((exit) => typeof exit.id === "string");
  const issues = problems.map((problem) => ({ nodeId: node.id, ...problem }));
  return { id: node.id, type: node.type, label, category, icon, color, summary, exits, issues };
}

/** These stop publishing and nothing else, so a version that is already live keeps running. */
function checkMergeTags(type: NodeType, { templates, references }: CompiledSettings): Issue[] {
  const groupOf = (path: Path): string => path.slice(0, -1).join();
  // Where a template is chosen, the subject and body beside it are not sent.
  const replaced = references.filter(({ kind }) => kind === "template").map(({ path }) => groupOf(path));
  return templates
    .filter(({ path }) => !replaced.includes(groupOf(path)))
    .flatMap(({ source, path }) =>
      foreignTagComplaints(source).map((complaint) => ({
        path,
        message: `${fieldTitle(type.settingsJsonSchema, path)} ${complaint}`,
      })),
    );
}

function checkReferences(
  node: FlowNode,
  type: NodeType,
  settings: CompiledSettings,
  graph: Graph,
  names: Names,
): Issue[] {
  const about = (path: Path, complaint: string): Issue => ({
    path,
    message: `${fieldTitle(type.settingsJsonSchema, path)} ${complaint}`,
  });
  const references = [
    ...settings.references,
    ...settings.rules.flatMap(({ rule, path }) =>
      segmentsIn(rule).map((id) => ({ kind: "segment" as const, id, path })),
    ),
  ];
  const nodeReads = settings.reads.filter(({ read }) => read[0] === "nodes" && read.length > 1);
  const earlier = nodeReads.length ? graph.ancestors(node.id) : new Set<string>();
  return [
    ...references
      .filter(({ kind, id }) => names[kind](id) === undefined)
      .map(({ kind, path }) => about(path, `refers to a ${kind} that does not exist.`)),
    ...nodeReads
      .filter(({ read }) => !earlier.has(read[1] ?? ""))
      .map(({ read, path }) => about(path, `reads the node “${read[1]}”, which does not come before this one.`)),
  ];
}
