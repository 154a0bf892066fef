import type { SecretWatch } from "../encryption/secret-watch";
import type { JsonObject } from "../json";
import { NodeError } from "../node-error";
import type { NodeType, StepContext } from "../node-type";
import { linesOf } from "../orders/matched-items";
import { evaluateRule } from "../rules/evaluate-rule";
import { readsTrigger } from "../rules/rule";
import { parseSchema } from "../settings/parse-schema";
import { compileCondition } from "../text/placeholders";
import type { ProgramNode } from "./program";
import type { RunState, World } from "./run-state";
import { buildScope } from "./scope";

export function implementationOf({ node, implementation }: ProgramNode): NonNullable<ProgramNode["implementation"]> {
  if (!implementation) throw new NodeError("NOT_FOUND", `The node type “${node.type}” is not installed.`);
  return implementation;
}

/** Checks a node's input or output against its schema, where it has one. */
export function checkData(type: NodeType, side: "input" | "output", data: JsonObject): JsonObject {
  const schema = type[side];
  if (!schema) return data;
  const { value, problems } = parseSchema(schema, data);
  if (problems)
    throw new NodeError(
      "VALIDATION_ERROR",
      `The step's ${side} is not as expected. ${problems.map(({ message }) => message).join(" ")}`,
    );
  return value as JsonObject;
}

/** Resolves the node's settings and checks its input. Throws a `NodeError` when either is invalid. */
export function stepContext(at: ProgramNode, run: RunState, world: World, watch?: SecretWatch): StepContext {
  const { type, settings } = implementationOf(at);
  watch?.readSettings(at.node.config, settings.reads);
  const contact = watch ? watch.contact(world.contact) : world.contact;
  const scope = buildScope(run.trigger, run.context, watch ? { ...world, contact } : world);
  const context: StepContext = {
    settings: settings.resolve(() => (watch?.readRunData(), scope)),
    rawSettings: at.node.config,
    input: checkData(type, "input", scope.input),
    trigger: scope.trigger,
    nodes: scope.nodes,
    variables: run.context.variables,
    contact,
    order: run.trigger.order,
    event: run.trigger.event,
    tenant: world.tenant,
    timezone: world.contact?.timezone ?? world.tenant.timezone,
    now: world.now,
    flowId: run.flowId,
    runId: run.id,
    nodeId: at.node.id,
    attempt: run.context.failures + 1,
    idempotencyKey: `${run.id}:${encodeURIComponent(at.node.id)}`,
    scope,
    evaluate: (condition, names) => compileCondition(condition).evaluate(names ? { ...scope, ...names } : scope),
    matches(rule) {
      if (watch && readsTrigger(rule)) watch.readRunData();
      return evaluateRule(rule, { ...world, trigger: run.trigger, entered: run.context.entered });
    },
    orderLines: () => linesOf(run),
    reorderInterval: (sku) => world.reorderIntervals?.(sku),
    template: (id) => world.templates.get(id),
  };
  return watch ? watch.context(context) : context;
}
