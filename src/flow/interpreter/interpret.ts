import { DEFAULT_EXIT, ERROR_EXIT } from "../definition";
import { createSecretTracker, secrecyAtStart, type SecretTracker } from "../encryption/secret-tracker";
import { changedContact, type ContactChange, undoOf } from "../intents";
import { NodeError, type StepError, toStepError } from "../node-error";
import { branchesTaken } from "../orders/matched-items";
import { endedByRefund, endedByReorder } from "../orders/order-endings";
import { refundedLines } from "../orders/refunded-lines";
import { withRenderBudget } from "../text/render-budget";
import { approvedContentAt, consumeApprovedContent } from "./approved-content";
import { describeStart, exitRuleReason, holdoutReason } from "./entry-and-exit";
import { toOutcome } from "./outcome";
import type { Program, ProgramNode } from "./program";
import { type Failure, retryAfter, waitForTurn } from "./retry-after";
import type {
  ExecutionStats,
  PassResult,
  RunContext,
  RunMemory,
  RunState,
  StepOutcome,
  StepOutput,
  StepRecord,
  Wait,
  WakeSignal,
} from "./run-state";
import { implementationOf, stepContext } from "./step-context";

const TIMEOUT_EXIT = "timeout";

/**
 * Advances a run, at `runContext.now`, until it waits or ends. It does no I/O, so live and simulated runs behave the
 * same. It never throws, so one failing run cannot affect others.
 */
export function interpret(program: Program, run: RunState, runContext: RunContext): PassResult {
  return withRenderBudget(() => new InterpreterPass(program, run, runContext).run());
}

class InterpreterPass {
  private readonly context: RunMemory;
  private readonly progress: PassResult;
  private readonly now: string;
  private stopped = false;
  private startedAt: string;
  /** Tracks the current step's reads of encrypted values. Undefined if there are no encrypted fields. */
  private tracker: SecretTracker | undefined;

  constructor(
    private readonly program: Program,
    private readonly state: RunState,
    private readonly runContext: RunContext,
  ) {
    this.context = { ...state.context, trail: [...state.context.trail], wait: undefined };
    this.progress = {
      status: "running",
      nodeId: state.nodeId,
      context: this.context,
      steps: [],
      intents: [],
      contact: runContext.contact,
    };
    this.now = runContext.now.toISOString();
    this.startedAt = state.context.wait?.since ?? this.now;
  }

  run(): PassResult {
    const { wait, steps } = this.state.context;
    const { encrypted } = this.runContext;
    if (encrypted?.size && steps === 0)
      this.context.secret ??= secrecyAtStart(encrypted, this.program, this.state.trigger);
    if (steps === 0) this.noteEarlyRefunds();
    this.tracker = createSecretTracker(this.runContext, this.state);
    if (wait) this.endWait(wait, this.state.signal ?? undefined);
    while (!this.stopped) this.execute();
    return this.progress;
  }

  private noteEarlyRefunds(): void {
    const { order } = this.state.trigger;
    const refunds = order && this.runContext.refunds?.get(order.id);
    if (refunds && !this.program.keepOnRefund) this.context.refunded = refundedLines(order.items, refunds);
  }

  /** Ends the run if the items that it is about were refunded or reordered. Returns whether it did. */
  private exitIfRefundedOrReordered(stats: () => ExecutionStats): boolean {
    const run = { trigger: this.state.trigger, context: this.context };
    const reason = endedByRefund(run) ?? endedByReorder(run, this.runContext.orders);
    if (reason) this.leave(reason, stats());
    return !!reason;
  }

  private get at(): ProgramNode | undefined {
    return this.program.nodes.get(this.progress.nodeId);
  }

  private execute(): void {
    const started = performance.now();
    const stats = (): ExecutionStats => ({ durationMs: performance.now() - started });
    const run = { ...this.state, context: this.context, signal: undefined };
    this.tracker = createSecretTracker(this.runContext, run);
    try {
      const { at } = this;
      if (!at) throw new NodeError("NOT_FOUND", "This node is not in the run's version of the flow.");
      const { type } = implementationOf(at);
      if (type.startsOn) return this.start(stats);
      if (this.exitIfRefundedOrReordered(stats)) return;
      const runContext = { ...this.runContext, contact: this.progress.contact };
      const exitReason = type.category === "message" && exitRuleReason(this.program, run, runContext);
      if (exitReason) return this.leave(exitReason, stats());
      if (!type.decide) return this.park({ kind: "call", until: this.now, reason: "Running." });
      const context = stepContext(at, run, runContext, this.tracker);
      // Approved content replaces the template, so skip rendering: a later template edit must not fail the step.
      if (type.category === "message" && approvedContentAt(this.context, this.progress.nodeId)?.every(Boolean))
        context.template = () => undefined;
      this.accept(toOutcome(type, context.settings, type.decide(context)), stats());
    } catch (thrown) {
      this.fail(toStepError(thrown, "INTERNAL_ERROR"), stats());
    }
  }

  private start(stats: () => ExecutionStats): void {
    const heldOut = holdoutReason(this.program, this.state, this.runContext);
    if (!heldOut) return this.finish(DEFAULT_EXIT, {}, describeStart(this.state.trigger), stats());
    this.progress.heldOut = true;
    this.leave(heldOut, stats());
  }

  private endWait(wait: Wait, signal: WakeSignal | undefined): void {
    if (signal && signal.kind !== "resumed") {
      const stats = { durationMs: signal.durationMs, logs: signal.logs };
      if (signal.kind === "threw") return this.fail(signal.error, stats, signal.retryAfter);
      try {
        return this.accept(signal.outcome, stats);
      } catch (thrown) {
        return this.fail(toStepError(thrown, "INTERNAL_ERROR"), stats);
      }
    }

    const { exit = DEFAULT_EXIT, durationMs = 0, logs, ...output } = wait.pending ?? {};
    const stats = { durationMs, logs };
    if (signal) {
      const data = { ...wait.pending?.data, ...(signal.exit === "approved" && wait.ifApproved), ...signal.data };
      return this.finish(signal.exit ?? exit, { ...output, data }, signal.reason, stats);
    }
    if (wait.kind === "call" || !wait.until || wait.until > this.now) return this.park(wait);
    if (wait.kind === "retry") return void (this.startedAt = this.now);
    if (wait.kind === "time") return this.finish(exit, output, wait.reason, stats);

    if (wait.kind === "approval") this.progress.intents.push({ kind: "expire-approval", nodeId: this.progress.nodeId });
    const timeoutReasons = {
      approval: "Nobody decided",
      event: `“${wait.event}” did not happen`,
      resume: "It was not resumed",
    };
    this.finish(TIMEOUT_EXIT, output, `${timeoutReasons[wait.kind]} in time.`, stats);
  }

  private accept(outcome: StepOutcome, stats: ExecutionStats): void {
    const { progress, tracker } = this;
    const approved = consumeApprovedContent(this.context, progress.nodeId, outcome);
    const { exit, data, replace, reason, variables, wait } = approved;
    const intents = tracker
      ? tracker.markIntents(approved, { ...this.runContext, contact: progress.contact })
      : approved.intents;
    if (tracker?.touched && variables) this.context.secret ??= "outputs";
    if (variables) this.context.variables = { ...this.context.variables, ...variables };
    const undo: ContactChange[] = [];
    for (const intent of intents ?? []) {
      progress.intents.push({ ...intent, nodeId: progress.nodeId });
      if (intent.kind !== "update-contact" || !progress.contact) continue;
      if (this.hasPassedMessage()) undo.push(undoOf(progress.contact, intent.change));
      progress.contact = changedContact(progress.contact, intent.change);
    }
    if (undo.some(({ attributes }) => Object.keys(attributes).some((key) => this.runContext.encrypted?.has(key))))
      this.context.secret ??= "outputs";

    if (approved.replenishes) {
      this.context.replenishing = approved.replenishes;
      if (this.exitIfRefundedOrReordered(() => stats)) return;
    }
    const output = { data, replaces: replace };
    const isOver = wait?.kind === "time" && (wait.until ?? this.now) <= this.now;
    if (wait && !isOver)
      return this.park({ ...wait, reason: reason ?? "Waiting.", pending: { ...output, ...stats, exit } });
    const branches = branchesTaken(this.at, approved);
    this.finish(exit ?? DEFAULT_EXIT, output, reason ?? "Done.", stats);
    const step = this.context.trail.at(-1);
    if (step && branches) step.branches = branches;
    if (step && undo.length > 0) step.undo = undo;
  }

  private hasPassedMessage(): boolean {
    return this.context.trail.some(
      ({ nodeId }) => this.program.nodes.get(nodeId)?.implementation?.type.category === "message",
    );
  }

  private park(wait: Omit<Wait, "since">): void {
    this.context.wait = { since: this.startedAt, ...wait, ...this.tracker?.mark };
    this.stop(wait.kind === "call" ? "running" : "waiting");
  }

  private record(step: Omit<StepRecord, "position" | "nodeId" | "startedAt">): void {
    this.progress.steps.push({
      position: this.context.steps++,
      nodeId: this.progress.nodeId,
      startedAt: this.startedAt,
      ...step,
      ...this.tracker?.mark,
    });
    this.startedAt = this.now;
  }

  private finish(exit: string, output: StepOutput, reason: string, stats: ExecutionStats, error?: StepError): void {
    this.record({ exit, ...output, reason, ...stats, error });
    this.context.trail.push({ nodeId: this.progress.nodeId, ...output });
    if (this.tracker?.touched && output.data) this.context.secret ??= "outputs";
    this.context.failures = 0;
    this.context.limitedSince = undefined;
    this.context.checkpoints = undefined;
    const next = error ? this.at?.onError : this.at?.next.get(exit);
    if (next === undefined) this.stop("completed");
    else this.progress.nodeId = next;
  }

  private fail(error: StepError, stats: ExecutionStats, asked?: Failure["retryAfter"]): void {
    const { at, context } = this;
    const failure = { error, retryAfter: asked };
    const limitedSince = context.limitedSince ?? this.now;
    const turn = waitForTurn(at, failure, limitedSince, this.runContext.now);
    context.limitedSince = turn && limitedSince;
    const retry = turn ?? retryAfter(at, failure, ++context.failures, this.runContext.now);
    if (retry) {
      this.record({ exit: null, reason: retry.reason, error, ...stats });
      this.park({ kind: "retry", ...retry });
    } else if (at?.onError !== undefined) {
      this.finish(ERROR_EXIT, { data: { error } }, `Failed: ${error.message}`, stats, error);
    } else {
      this.record({ exit: null, reason: `Failed: ${error.message}`, error, ...stats });
      this.progress.error = error;
      this.stop("failed");
    }
  }

  private leave(reason: string, stats: ExecutionStats): void {
    this.record({ exit: null, reason, ...stats });
    this.stop("exited");
  }

  private stop(status: PassResult["status"]): void {
    if (status === "completed" || status === "exited") delete this.context.approvedWords;
    this.progress.status = status;
    this.stopped = true;
  }
}
