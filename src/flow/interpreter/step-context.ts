import { addCoupons, writesMessages } from "../coupons";
import type { SecretTracker } from "../encryption/secret-tracker";
import type { JsonObject } from "../json";
import { NodeError } from "../node-error";
import type { NodeType, StepContext } from "../node-type";
import { linesOf } from "../orders/matched-items";
import { evaluateRule } from "../rules/evaluate-rule";
import { readsTrigger } from "../rules/rule";
import { parseSchema } from "../settings/parse-schema";
import { compileCondition } from "../text/placeholders";
import { buildVariables } from "./build-variables";
import type { ProgramNode } from "./program";
import type { RunContext, RunState } from "./run-state";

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
export function stepContext(
  at: ProgramNode,
  run: RunState,
  runContext: RunContext,
  tracker?: SecretTracker,
): StepContext {
  const { type, settings } = implementationOf(at);
  tracker?.readSettings(at.node.config, settings.reads);
  const contact = tracker ? tracker.contact(runContext.contact) : runContext.contact;
  const runVariables = buildVariables(run.trigger, run.context, tracker ? { ...runContext, contact } : runContext);
  if (writesMessages(type)) addCoupons(runVariables, runContext.coupons);
  const context: StepContext = {
    settings: settings.resolve(() => (tracker?.readRunData(), runVariables)),
    rawSettings: at.node.config,
    input: checkData(type, "input", runVariables.input),
    trigger: runVariables.trigger,
    nodes: runVariables.nodes,
    variables: run.context.variables,
    contact,
    order: run.trigger.order,
    event: run.trigger.event,
    tenant: runContext.tenant,
    timezone: runContext.contact?.timezone ?? runContext.tenant.timezone,
    now: runContext.now,
    flowId: run.flowId,
    runId: run.id,
    nodeId: at.node.id,
    attempt: run.context.failures + 1,
    idempotencyKey: `${run.id}:${encodeURIComponent(at.node.id)}`,
    scope: runVariables,
    evaluate: (condition, names) =>
      compileCondition(condition).evaluate(names ? { ...runVariables, ...names } : runVariables),
    matches(rule) {
      if (tracker && readsTrigger(rule)) tracker.readRunData();
      return evaluateRule(rule, { ...runContext, trigger: run.trigger, entered: run.context.entered });
    },
    orderLines: () => linesOf(run),
    reorderInterval: (sku) => runContext.reorderIntervals?.(sku),
    template: (id) => runContext.templates.get(id),
  };
  return tracker ? tracker.context(context) : context;
}
