import type { Intent } from "@/flow/intents";
import { toOutcome } from "@/flow/interpreter/outcome";
import type { CallResult, LogLine } from "@/flow/interpreter/run-state";
import { NodeError, retryAfterOf, toStepError } from "@/flow/node-error";
import type { StepContext } from "@/flow/node-type";
import type { DefinedNode } from "./define-node";
import type { ContentStore, ExecutionContext, Logger, Services } from "./execution-context";

const MAX_LOG_LINES = 100;
const MAX_LOG_LINE_LENGTH = 2_000;
const ON_ERROR_MS = 5_000;

/** What the caller of `executeNode` provides: the server for a real step, or the test context in a test. */
export interface NodeHost {
  timeoutSeconds: number;
  /** Aborts when the run is cancelled. */
  cancelled?: AbortSignal;
  services(signal: AbortSignal): Services & { content: ContentStore };
  checkpoints: Record<string, { value?: unknown }>;
  saveCheckpoint(name: string, entry: { value?: unknown }): Promise<void>;
  /** Removes secrets from text. It is applied before truncation, so that no partial secret is left. */
  redact?(text: string): string;
}

/** Rejects when the signal aborts, even if the work ignores the signal. */
function untilAborted<T>(work: T | Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    signal.addEventListener("abort", () => reject(signal.reason as Error), { once: true });
    Promise.resolve(work).then(resolve, reject);
  });
}

/** Makes one attempt at a node's `execute`. It never throws, and stops waiting for the node at the timeout. */
export async function executeNode(node: DefinedNode, step: StepContext, host: NodeHost): Promise<CallResult> {
  const { redact = (text) => text } = host;
  const started = performance.now();
  const controller = new AbortController();
  const { signal } = controller;
  const timer = setTimeout(
    () => controller.abort(new NodeError("TIMEOUT", `The step took longer than ${host.timeoutSeconds} s.`)),
    host.timeoutSeconds * 1_000,
  );
  host.cancelled?.addEventListener("abort", () =>
    controller.abort(new NodeError("OPERATION_FAILED", "The run was cancelled.")),
  );

  const logs: LogLine[] = [];
  const write =
    (level: LogLine["level"]): Logger["info"] =>
    (message, details) => {
      const line = redact(details ? `${message} ${JSON.stringify(details)}` : String(message));
      if (logs.length < MAX_LOG_LINES) logs.push({ level, message: line.slice(0, MAX_LOG_LINE_LENGTH) });
    };
  const emitted: Intent[] = [];
  const finished = new Map(Object.entries(host.checkpoints));
  const context: ExecutionContext = {
    ...step,
    ...host.services(signal),
    // Settings without expressions are shared by all of a version's runs.
    settings: structuredClone(step.settings),
    rawSettings: structuredClone(step.rawSettings),
    signal,
    log: { debug: write("debug"), info: write("info"), warn: write("warn"), error: write("error") },
    emit: (name, properties = {}) => void emitted.push({ kind: "emit-event", name, properties }),
    async checkpoint<Result>(name: string, work: () => Result | Promise<Result>) {
      if (!finished.has(name)) {
        const entry = JSON.parse(JSON.stringify({ value: await work() })) as { value?: unknown };
        await host.saveCheckpoint(name, entry);
        finished.set(name, entry);
      }
      return finished.get(name)?.value as Result;
    },
  };

  try {
    if (!node.execute) throw new NodeError("INTERNAL_ERROR", `The node type “${node.type}” has nothing to execute.`);
    const result = (await untilAborted(node.execute(context), signal)) ?? {};
    const outcome = toOutcome(node, step.settings, { ...result, intents: [...(result.intents ?? []), ...emitted] });
    return { kind: "returned", outcome, durationMs: performance.now() - started, logs };
  } catch (thrown) {
    const durationMs = performance.now() - started;
    const error = toStepError(thrown, "OPERATION_FAILED", redact);
    try {
      await untilAborted(node.onError?.(error, context), AbortSignal.timeout(ON_ERROR_MS));
    } catch (hookError) {
      context.log.error(`onError failed: ${toStepError(hookError, "INTERNAL_ERROR", redact).message}`);
    }
    return { kind: "threw", error, retryAfter: retryAfterOf(thrown), durationMs, logs };
  } finally {
    clearTimeout(timer);
  }
}
