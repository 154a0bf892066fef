import type { ProgramNode } from "@/flow/interpreter/program";
import type { CallResult, RunState, World } from "@/flow/interpreter/run-state";
import { stepContext } from "@/flow/interpreter/step-context";
import { NodeError, toStepError } from "@/flow/node-error";
import type { ContentStore } from "@/sdk/execution-context";
import { executeNode, type Host } from "@/sdk/execute-node";
import type { App } from "../app";
import { createServices } from "../outside/services";
import { Redactor } from "./redactor";

/** Runs a node's `execute` with the tenant's real services, and returns a result that is safe to store. */
export async function callNode(
  app: App,
  at: ProgramNode | undefined,
  run: RunState,
  world: World,
  { content, ...host }: Pick<Host, "cancelled" | "saveCheckpoint"> & { content: ContentStore },
): Promise<CallResult> {
  const redactor = new Redactor();
  try {
    const type = at && app.nodes.get(at.node.type);
    if (!type) throw new NodeError("NOT_FOUND", "This node's type is not installed.");
    const result = await executeNode(type, stepContext(at, run, world), {
      timeoutSeconds: at.node.timeoutSeconds ?? type.timeoutSeconds,
      cancelled: type.capabilities.cancel ? host.cancelled : undefined,
      services: (signal) => ({ ...createServices(app, world.tenant.id, signal, redactor.note), content }),
      checkpoints: run.context.checkpoints ?? {},
      saveCheckpoint: (name, entry) => host.saveCheckpoint(name, redactor.data(entry)),
      redact: redactor.text,
    });
    return redactor.data(result);
  } catch (thrown) {
    return { kind: "threw", error: toStepError(thrown, "INTERNAL_ERROR", redactor.text), durationMs: 0 };
  }
}
