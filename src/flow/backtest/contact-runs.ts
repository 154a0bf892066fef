import { HISTORY_AFTER_DAYS, type RunTrigger } from "../facts";
import { checkEntry } from "../interpreter/check-entry";
import { interpret } from "../interpreter/interpret";
import type { Program } from "../interpreter/program";
import { newRunState } from "../interpreter/run-state";
import { readPath } from "../json";
import { type CheckoutClosing, checkoutOf, endedByClosing } from "../orders/checkout-endings";
import { UNIT_MS } from "../time";
import { assumeWaitEnd } from "./assume";
import type { SimulatedOutbox } from "./outbox";
import { valuesSetBy } from "./profile";
import type { ReplayedContact } from "./replayed-contact";
import type { ReplayedRun } from "./replayed-run";
import type { BacktestSetup, ReplayedEvent } from "./setup";

/** One contact's replayed runs of the flow: checks entry, starts them and advances them through the interpreter. */
export class ContactRuns {
  readonly all: ReplayedRun[] = [];
  /** Events that the runs have emitted. The caller removes them as it handles them. */
  readonly emitted: ReplayedEvent[] = [];
  /** Set when a run changes the contact. The caller resets it. */
  changedContact = false;
  private readonly waiting = new Set<ReplayedRun>();

  constructor(
    private readonly setup: BacktestSetup,
    private readonly past: ReplayedContact,
    private readonly outbox: SimulatedOutbox,
  ) {}

  get nextAt(): number {
    let soonest = Infinity;
    for (const { wakeAt } of this.waiting) soonest = Math.min(soonest, wakeAt);
    return soonest;
  }

  /** Starts a run, or returns the refusal code if the flow refuses the contact's entry. */
  tryEnter({ nodeId, spec }: Program["triggers"][number], trigger: RunTrigger, now: number): string | undefined {
    const runContext = this.past.runContextAt(now);
    const last = runContext.contact ? this.all.at(-1) : undefined;
    const earlier = last && { lastStartedAt: new Date(last.startedAt), inside: this.waiting.size > 0 };
    const refusal = checkEntry(spec, earlier, { ...runContext, trigger });
    if (refusal) return refusal.code;

    // Random splits and assumed opens hash the run id, so it must be the same in every replay.
    const id = `${runContext.contact?.id ?? "schedule"}:${this.all.length}`;
    const run: ReplayedRun = {
      state: newRunState({ id, flowId: this.setup.flowId, trigger }, nodeId, runContext),
      startedAt: now,
      outcome: "waiting",
      steps: [],
      intents: [],
      messages: [],
      wakeAt: now,
      nextEvent: this.past.events.length,
    };
    this.all.push(run);
    this.waiting.add(run);
    this.advance(run, now);
    return undefined;
  }

  /** Runs one interpreter pass for each run that is due or whose awaited event has come. Returns whether any ran. */
  wake(now: number): boolean {
    const due = [...this.waiting].filter((run) => this.matchAwaitedEvent(run) || run.wakeAt <= now);
    for (const run of due) this.advance(run, now);
    return due.length > 0;
  }

  /** Cancels a run and its unsent messages. */
  end(run: ReplayedRun, reason: string, now: number): void {
    this.outbox.cancelUnsent(run, reason, now);
    if (this.waiting.delete(run)) Object.assign(run, { outcome: "cancelled", endReason: reason });
  }

  /** Takes up again the runs that were ended for one of these reasons. */
  revive(reasons: string[], now: number): void {
    for (const run of this.all) {
      if (!reasons.includes(run.endReason ?? "") || run.wakeAt < now - HISTORY_AFTER_DAYS * UNIT_MS.days) continue;
      Object.assign(run, { outcome: "waiting", endReason: undefined, wakeAt: Math.max(run.wakeAt, now) });
      this.waiting.add(run);
    }
  }

  /** Gives a checkout's runs its basket as a later event has it. */
  updateBasket(event: ReplayedEvent): void {
    const id = checkoutOf({ event });
    for (const run of id ? this.waiting : []) {
      const { trigger } = run.state;
      if (!trigger.event || checkoutOf(trigger) !== id) continue;
      const properties = { ...trigger.event.properties, ...event.properties };
      run.state = { ...run.state, trigger: { ...trigger, event: { ...trigger.event, properties } } };
    }
  }

  closeCheckout(closing: CheckoutClosing, now: number): void {
    const reason = endedByClosing(this.setup.program, closing);
    for (const run of this.all)
      if (reason && checkoutOf(run.state.trigger) === closing.checkoutId) this.end(run, reason, now);
  }

  private matchAwaitedEvent(run: ReplayedRun): boolean {
    const { wait } = run.state.context;
    if (wait?.kind !== "event") return false;
    const { events } = this.past;
    for (let index = run.nextEvent; index < events.length; index++) {
      const { name, properties } = events[index] ?? {};
      if (name !== wait.event) continue;
      const value = wait.match && readPath(properties, wait.match.property);
      if (wait.match && (value === undefined || typeof value === "object" || String(value) !== wait.match.value))
        continue;
      run.nextEvent = index + 1;
      run.signal = { kind: "resumed", reason: `“${name}” happened.`, data: { awaited: { name, properties } } };
      return true;
    }
    return false;
  }

  private advance(run: ReplayedRun, now: number): void {
    const { program, assumptions, flowId, asStored } = this.setup;
    const runContext = this.past.runContextAt(now);
    const { status, nodeId, context, steps, intents, heldOut } = interpret(
      program,
      { ...run.state, signal: run.signal },
      runContext,
    );
    const at = runContext.now.toISOString();
    run.state = { ...run.state, nodeId, context };
    for (const step of steps) run.steps.push({ ...step, finishedAt: at });
    for (const whole of intents) {
      const intent = whole.kind === "message" ? { ...whole, html: null, text: "" } : whole;
      run.intents.push({ ...intent, at });
      if (intent.kind === "message") this.outbox.queue(run, intent, now);
      if (intent.kind === "emit-event")
        this.emitted.push({ name: intent.name, properties: intent.properties, source: "flow", lineage: [flowId] });
      if (intent.kind === "update-contact") {
        this.past.change(valuesSetBy(asStored(intent.change)));
        this.changedContact = true;
      }
    }
    if (status === "running" || status === "waiting") {
      if (context.wait) Object.assign(run, assumeWaitEnd(context.wait, program.nodes.get(nodeId), assumptions, now));
    } else {
      run.outcome = heldOut ? "heldOut" : status;
      this.waiting.delete(run);
    }
  }
}
