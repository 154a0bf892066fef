import { createSecretTracker } from "@/flow/encryption/secret-tracker";
import type { ProgramNode } from "@/flow/interpreter/program";
import type { CallResult, RunContext, RunState } from "@/flow/interpreter/run-state";
import { stepContext } from "@/flow/interpreter/step-context";
import { NodeError, toStepError } from "@/flow/node-error";
import { executeNode, type NodeHost } from "@/sdk/execute-node";
import type { ContentStore } from "@/sdk/execution-context";
import type { App } from "@/server/platform";
import { createServices, Redactor } from "@/server/tenancy";

/** Runs a node's `execute` with the tenant's real services, and returns a result that is safe to store. */
export async function callNode(
  app: App,
  programNode: ProgramNode | undefined,
  run: RunState,
  runContext: RunContext,
  {
    content: posts,
    ...host
  }: Pick<NodeHost, "cancelled"> & {
    content: ContentStore;
    saveCheckpoint(name: string, entry: object, secret: boolean): Promise<void>;
  },
): Promise<CallResult> {
  const redactor = new Redactor();
  const tracker = createSecretTracker(runContext, run);
  const content: ContentStore = {
    ...posts,
    async save(post) {
      if (tracker?.touched) throw new NodeError("PERMISSION_DENIED", "A post cannot be made from encrypted data.");
      return posts.save(post);
    },
  };
  try {
    const type = programNode && app.nodes.get(programNode.node.type);
    if (!type) throw new NodeError("NOT_FOUND", "This node's type is not installed.");
    const result = await executeNode(type, stepContext(programNode, run, runContext, tracker), {
      timeoutSeconds: programNode.node.timeoutSeconds ?? type.timeoutSeconds,
      cancelled: type.capabilities.cancel ? host.cancelled : undefined,
      services: (signal) => ({
        ...createServices(app, runContext.tenant.id, signal, redactor.addSecret, type.capabilities.rerun),
        content,
      }),
      checkpoints: run.context.checkpoints ?? {},
      saveCheckpoint: (name, entry) => host.saveCheckpoint(name, redactor.data(entry), !!tracker?.touched),
      redact: redactor.text,
    });
    return { ...redactor.data(result), ...tracker?.mark };
  } catch (thrown) {
    return {
      kind: "threw",
      error: toStepError(thrown, "INTERNAL_ERROR", redactor.text),
      durationMs: 0,
      ...tracker?.mark,
    };
  }
}
