import { DEFAULT_EXIT, ERROR_EXIT } from "../definition";
import { isRetried, NodeError, type StepError, toStepError } from "../node-error";
import { toOutcome } from "./outcome";
import type { Program, ProgramNode } from "./program";
import type { Outcome, Output, Progress, RunContext, RunState, Signal, StepRecord, Wait, World } from "./run-state";
import { implementationOf, stepContext } from "./step-context";

const TIMEOUT_EXIT = "timeout";
const MAX_RETRY_SECONDS = 86_400;

/**
 * Takes a run as far as it can go at `world.now`: to a wait or to its end. It does no I/O and never throws, so live
 * runs and simulated ones cannot disagree, and a run that goes wrong goes wrong alone.
 */
export function interpret(program: Program, run: RunState, world: World): Progress {
  return new Pass(program, run, world).run();
}

class Pass {
  private readonly context: RunContext;
  private readonly progress: Progress;
  private readonly now: string;
  private stopped = false;
  private startedAt: string;

  constructor(
    private readonly program: Program,
    private readonly state: RunState,
    private readonly world: World,
  ) {
    this.context = { ...state.context, trail: [...state.context.trail], wait: undefined };
    this.progress = { status: "running", nodeId: state.nodeId, context: this.context, steps: [], intents: [] };
    this.now = world.now.toISOString();
    this.startedAt = state.context.wait?.since ?? this.now;
  }

  run(): Progress {
    const { wait } = this.state.context;
    if (wait) this.endWait(wait, this.state.signal ?? undefined);
    while (!this.stopped) this.execute();
    return this.progress;
  }

  private get at(): ProgramNode | undefined {
    return this.program.nodes.get(this.progress.nodeId);
  }

  private execute(): void {
    const started = performance.now();
    try {
      const { at } = this;
      if (!at) throw new NodeError("NOT_FOUND", "This node is not in the run's version of the flow.");
      const { type } = implementationOf(at);
      if (type.startsOn) return this.finish(DEFAULT_EXIT, {}, this.describeStart(), 0);
      if (!type.decide) return this.park({ kind: "call", until: this.now, reason: "Running." });
      const context = stepContext(at, { ...this.state, context: this.context }, this.world);
      this.accept(toOutcome(type, context.settings, type.decide(context)), performance.now() - started);
    } catch (thrown) {
      this.fail(toStepError(thrown, "INTERNAL_ERROR"), performance.now() - started);
    }
  }

  private describeStart(): string {
    const { order, event } = this.state.trigger;
    if (order) return `Started by order ${order.id}.`;
    return event ? `Started by “${event.name}”.` : "Started.";
  }

  private endWait(wait: Wait, signal: Signal | undefined): void {
    if (signal?.kind === "returned") return this.accept(signal.outcome, signal.durationMs);
    if (signal?.kind === "threw") return this.fail(signal.error, signal.durationMs);

    const { exit = DEFAULT_EXIT, durationMs = 0, ...output } = wait.pending ?? {};
    if (signal) {
      const data = { ...wait.pending?.data, ...signal.data };
      return this.finish(signal.exit ?? exit, { ...output, data }, signal.reason, durationMs);
    }
    if (wait.kind === "call" || !wait.until || wait.until > this.now) return this.park(wait);
    if (wait.kind === "retry") return void (this.startedAt = this.now);
    if (wait.kind === "time") return this.finish(exit, output, wait.reason, durationMs);

    if (wait.kind === "approval") this.progress.intents.push({ kind: "expire-approval", nodeId: this.progress.nodeId });
    const missed = {
      approval: "Nobody decided",
      event: `“${wait.event}” did not happen`,
      resume: "It was not resumed",
    };
    this.finish(TIMEOUT_EXIT, output, `${missed[wait.kind]} in time.`, durationMs);
  }

  private accept({ exit, data, replace, reason, variables, intents, wait }: Outcome, durationMs: number): void {
    const { nodeId } = this.progress;
    if (variables) this.context.variables = { ...this.context.variables, ...variables };
    for (const intent of intents ?? []) this.progress.intents.push({ ...intent, nodeId });

    const output = { data, replaces: replace };
    const isOver = wait?.kind === "time" && (wait.until ?? this.now) <= this.now;
    if (!wait || isOver) this.finish(exit ?? DEFAULT_EXIT, output, reason ?? "Done.", durationMs);
    else this.park({ ...wait, reason: reason ?? "Waiting.", pending: { ...output, exit, durationMs } });
  }

  private park(wait: Omit<Wait, "since">): void {
    this.context.wait = { since: this.startedAt, ...wait };
    this.stop(wait.kind === "call" ? "running" : "waiting");
  }

  private record(step: Omit<StepRecord, "position" | "nodeId" | "startedAt">): void {
    this.progress.steps.push({
      position: this.context.steps++,
      nodeId: this.progress.nodeId,
      startedAt: this.startedAt,
      ...step,
    });
    this.startedAt = this.now;
  }

  private finish(exit: string, output: Output, reason: string, durationMs: number, error?: StepError): void {
    this.record({ exit, ...output, reason, durationMs, error });
    this.context.trail.push({ nodeId: this.progress.nodeId, ...output });
    this.context.failures = 0;
    const next = this.at?.next.get(exit);
    if (next === undefined) this.stop("completed");
    else this.progress.nodeId = next;
  }

  private fail(error: StepError, durationMs: number): void {
    const { at } = this;
    const policy = {
      attempts: 1,
      intervalSeconds: 0,
      backoff: "fixed",
      ...at?.implementation?.type.retry,
      ...at?.node.retry,
    };
    const attempt = ++this.context.failures;

    if (isRetried(error.code) && attempt < policy.attempts) {
      const seconds = policy.intervalSeconds * (policy.backoff === "exponential" ? 2 ** (attempt - 1) : 1);
      const until = new Date(this.world.now.getTime() + Math.min(seconds, MAX_RETRY_SECONDS) * 1_000).toISOString();
      const reason = `Attempt ${attempt} of ${policy.attempts} failed: ${error.message}`;
      this.record({ exit: null, reason, error, durationMs });
      this.park({ kind: "retry", until, reason });
    } else if (at?.next.has(ERROR_EXIT)) {
      this.finish(ERROR_EXIT, { data: { error } }, `Failed: ${error.message}`, durationMs, error);
    } else {
      this.record({ exit: null, reason: `Failed: ${error.message}`, error, durationMs });
      this.progress.error = error;
      this.stop("failed");
    }
  }

  private stop(status: Progress["status"]): void {
    this.progress.status = status;
    this.stopped = true;
  }
}
