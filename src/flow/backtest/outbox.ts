import type { PastMessage } from "../facts";
import { hashToFraction } from "../hash-bucketing";
import { occasionOf } from "../interpreter/occasion";
import { rewindTo, rewriteMessage } from "../interpreter/rewrite-message";
import type { RunContext } from "../interpreter/run-state";
import { cappedUntil, quietUntil } from "../pacing";
import { evaluateRule } from "../rules/evaluate-rule";
import { UNIT_MS } from "../time";
import type { ProfileValues } from "./profile";
import type { MessageOutcome, ReplayedMessage, ReplayedRun } from "./replayed-run";
import type { BacktestSetup, ContactHistory, HistoryEntry } from "./setup";

const BLOCK_REASONS = {
  suppressed: "The address was suppressed.",
  consent: "Someone with the same address had unsubscribed.",
  complaint: "They had reported a message as spam.",
  topic: "The contact had declined its topic.",
};

/** Simulates delivery of one contact's messages, making the same checks in the same order as live delivery. */
export class SimulatedOutbox {
  /** Real and replayed messages. Their open and click times may be later than the replay's current time. */
  readonly received: PastMessage[];
  /** Assumed opens and clicks that have not happened yet, in time order. */
  readonly touches: HistoryEntry[] = [];
  private readonly sends: ContactHistory["sends"];
  private pending: ReplayedMessage[] = [];

  constructor(
    private readonly setup: BacktestSetup,
    private readonly history: ContactHistory,
    /** What was meant once and has gone, by step, occasion and address. Contacts who share an address share it. */
    private readonly sentOnce: Set<string>,
  ) {
    this.received = [...history.messages];
    this.sends = [...history.sends];
  }

  get nextAt(): number {
    return this.pending.reduce((soonest, { at }) => Math.min(soonest, at), Infinity);
  }

  queue(run: ReplayedRun, intent: ReplayedMessage["intent"], now: number): void {
    const { skippedBecause, heldBecause } = intent;
    const fate = skippedBecause ? "noAddress" : heldBecause ? "held" : "pending";
    const reason = skippedBecause ?? heldBecause ?? null;
    const message: ReplayedMessage = { intent, run, queuedAt: now, at: now, fate, reason, postponedBy: new Set() };
    run.messages.push(message);
    if (fate === "pending") this.pending.push(message);
  }

  cancelUnsent(run: ReplayedRun, reason: string, at: number): void {
    for (const message of run.messages)
      if (message.fate === "pending" || message.fate === "held") Object.assign(message, { fate: "exit", reason, at });
    this.pending = this.pending.filter(({ fate }) => fate === "pending");
  }

  deliver(runContext: RunContext, values: ProfileValues): void {
    const now = runContext.now.getTime();
    for (const message of this.pending.filter(({ at }) => at <= now)) {
      const stop =
        this.rewrite(message, runContext) ??
        this.checkConsent(message, runContext, values) ??
        this.checkExitRule(message, runContext) ??
        this.checkOnce(message, runContext) ??
        this.checkPacing(message, runContext);
      if (stop) [message.fate, message.reason] = stop;
      else this.send(message, runContext);
    }
    this.pending = this.pending.filter(({ fate }) => fate === "pending");
  }

  private rewrite(message: ReplayedMessage, runContext: RunContext): [MessageOutcome, string] | undefined {
    const { intent, run } = message;
    if (!intent.writtenAtSending) return undefined;
    try {
      const written = rewriteMessage(this.setup.program, rewindTo(intent, run.state, runContext));
      const { skippedBecause, heldBecause } = written;
      if (skippedBecause) return ["noAddress", skippedBecause];
      message.intent = { ...written, nodeId: intent.nodeId, html: null, text: "", laidOut: undefined };
      return heldBecause ? ["held", heldBecause] : undefined;
    } catch {
      return ["held", "By the time it could go, it could not be rendered."];
    }
  }

  private checkConsent(
    { intent, at }: ReplayedMessage,
    runContext: RunContext,
    values: ProfileValues,
  ): [MessageOutcome, string] | undefined {
    const blocked = (
      fate: keyof typeof BLOCK_REASONS,
      topicId: string | null = null,
    ): [MessageOutcome, string] | undefined =>
      this.history.bars.some(
        (bar) => bar.fate === fate && bar.address === intent.to && bar.at <= at && bar.topicId === topicId,
      )
        ? [fate === "complaint" ? "suppressed" : fate, BLOCK_REASONS[fate]]
        : undefined;
    const suppressed = blocked("suppressed");
    if (suppressed || intent.transactional) return suppressed;
    const isText = intent.channel === "sms";
    const consent = isContactAddress(intent.to, runContext)
      ? values[isText ? "smsConsent" : "emailConsent"]
      : undefined;
    const complaint = blocked("complaint");
    if (complaint) return complaint;
    if (consent === "unsubscribed") return ["consent", "The contact had unsubscribed."];
    if (consent !== "subscribed" && (isText || this.setup.sending.consentPolicy === "opt-in"))
      return ["consent", "The contact had not subscribed."];
    return blocked("consent") ?? (intent.topicId ? blocked("topic", intent.topicId) : undefined);
  }

  private checkExitRule(
    { run, queuedAt, at }: ReplayedMessage,
    runContext: RunContext,
  ): [MessageOutcome, string] | undefined {
    const { exitRule } = this.setup.program;
    if (!exitRule || at - queuedAt < UNIT_MS.minutes) return undefined;
    const { trigger, context } = run.state;
    return evaluateRule(exitRule, { ...runContext, trigger, entered: context.entered }).matches
      ? ["exit", "By the time it could go, they met the flow's exit condition."]
      : undefined;
  }

  private onceKey({ intent, run }: ReplayedMessage, runContext: RunContext): string | undefined {
    const occasion = occasionOf(this.setup.program, run.state);
    const applies = occasion && !intent.transactional && isContactAddress(intent.to, runContext);
    return applies ? `${intent.nodeId} ${occasion} ${intent.to}` : undefined;
  }

  private checkOnce(message: ReplayedMessage, runContext: RunContext): [MessageOutcome, string] | undefined {
    return this.sentOnce.has(this.onceKey(message, runContext) ?? "")
      ? ["duplicate", "It is meant once, and another contact with the address got it."]
      : undefined;
  }

  private checkPacing(message: ReplayedMessage, runContext: RunContext): [MessageOutcome, string] | undefined {
    const { quietHours, cap } = this.setup.sending;
    const { intent, at: now } = message;
    if (intent.transactional) return undefined;
    const postpone = (by: "quietHours" | "cap", until: Date): [MessageOutcome, string] => {
      message.at = until.getTime();
      message.postponedBy.add(by);
      return ["pending", `Postponed by ${by === "cap" ? "the cap" : "quiet hours"}.`];
    };
    const zone =
      (isContactAddress(intent.to, runContext) && runContext.contact?.timezone) || runContext.tenant.timezone;
    const quietEnd = quietHours && quietUntil(quietHours, runContext.now, zone);
    if (quietEnd && quietEnd > runContext.now) return postpone("quietHours", quietEnd);
    if (!cap) return undefined;
    const recent = this.sends
      .filter(({ to, at }) => to === intent.to && at <= now && at > now - cap.days * UNIT_MS.days)
      .sort((a, b) => a.at - b.at)
      .map(({ at }) => new Date(at));
    const until = cappedUntil(cap, recent);
    return until && (cap.then === "skip" ? ["cap", "They had reached the cap."] : postpone("cap", until));
  }

  private send(message: ReplayedMessage, runContext: RunContext): void {
    const { flowId, assumptions } = this.setup;
    const { intent, run, at } = message;
    const { to, nodeId, subject, variant = null } = intent;
    message.fate = "sent";
    const onceKey = this.onceKey(message, runContext);
    if (onceKey) this.sentOnce.add(onceKey);
    if (!intent.transactional) this.sends.push({ to, at });
    if (!isContactAddress(to, runContext)) return;

    const chance = intent.channel === "sms" ? 100 : hashToFraction(`touch ${run.state.id} ${nodeId}`) * 100;
    const later = at + UNIT_MS.hours;
    const clicked = chance < assumptions.clickPercent ? later : null;
    const opened = chance < assumptions.openPercent ? later : clicked;
    this.received.push({ flowId, received: at, opened, clicked });
    const about = { properties: { flowId, nodeId, variant, subject }, lineage: [flowId] };
    if (opened) this.touches.push({ at: later, event: { name: "Email Opened", ...about } });
    if (clicked) this.touches.push({ at: later, event: { name: "Email Clicked", ...about } });
  }
}

function isContactAddress(to: string, { contact }: RunContext): boolean {
  return to === contact?.email || to === contact?.phone;
}
