import { occasionTrigger } from "../date-trigger";
import type { ContactFacts } from "../facts";
import { ContactRuns } from "./contact-runs";
import { SimulatedOutbox } from "./outbox";
import { ReplayedContact } from "./replayed-contact";
import type { ReplayedRun } from "./replayed-run";
import { SegmentTracker } from "./segment-tracker";
import type { BacktestSetup, ContactHistory, HistoryEntry } from "./setup";
import { nextOccasion } from "./timed-triggers";

const MAX_CHAIN = 5;

/**
 * Replays one contact's history under a virtual clock, with no side effects. Things due at the same instant go in the
 * live engine's order: events, timed triggers, waiting runs, segment changes, then delivery.
 */
export class Replay {
  /** The code of each refused entry. */
  readonly refusals: string[] = [];
  private readonly outbox: SimulatedOutbox;
  private readonly past: ReplayedContact;
  private readonly contactRuns: ContactRuns;
  private readonly segments: SegmentTracker;
  private readonly firings: BacktestSetup["firings"];
  private readonly firedOccasions = new Set<string>();
  private occasions: (BacktestSetup["firings"][number] & { date: string })[] = [];
  /** The contact snapshot that `occasions` was computed from. They are recomputed when the contact changes. */
  private occasionsFor: ContactFacts | null = null;
  private readonly next = { happening: 0, firing: 0 };
  private readonly contactCreatedAt: number;
  private now: number;

  constructor(
    private readonly setup: BacktestSetup,
    private readonly history: ContactHistory,
    sentOnce = new Set<string>(),
  ) {
    this.outbox = new SimulatedOutbox(setup, history, sentOnce);
    this.past = new ReplayedContact(setup, history, this.outbox.received);
    this.contactRuns = new ContactRuns(setup, this.past, this.outbox);
    this.segments = new SegmentTracker(setup);
    this.contactCreatedAt = history.contact ? Date.parse(history.contact.createdAt) : -Infinity;
    this.firings = setup.firings.filter(
      ({ at, trigger }) => at >= this.contactCreatedAt && !trigger.spec.audience === !history.contact,
    );
    this.now = Math.max(setup.from, this.contactCreatedAt);

    for (const entry of history.happenings) {
      if (entry.at >= setup.from) break;
      this.past.add(entry);
      this.past.ledger.apply(entry, [], setup.program);
      this.next.happening++;
    }
    // Record initial membership and drop the events: contacts already in a segment do not trigger the flow.
    if (this.contactCreatedAt < setup.from) this.checkSegments(setup.from - 1);
  }

  get runs(): readonly ReplayedRun[] {
    return this.contactRuns.all;
  }

  get contact(): ContactFacts | null {
    return this.past.contact;
  }

  /** Processes the next instant at which anything is due. Returns false once the period is over. */
  step(): boolean {
    const { now, next, outbox, contactRuns } = this;
    const { happenings } = this.history;
    if (now >= this.setup.to) return false;

    for (let due; (due = happenings[next.happening]) && due.at <= now; next.happening++) this.applyEntry(due);
    for (let due; (due = outbox.touches[0]) && due.at <= now; outbox.touches.shift()) this.applyEntry(due);
    this.fireTimedTriggers();
    this.runUntilIdle();
    if (outbox.nextAt <= now) {
      outbox.deliver(this.past.runContextAt(now), this.past.values);
      this.runUntilIdle(true);
    }
    this.findOccasions(now + 1);

    const coming = [happenings[next.happening], outbox.touches[0], this.firings[next.firing], ...this.occasions];
    this.now = Math.min(
      ...coming.map((due) => due?.at ?? Infinity),
      contactRuns.nextAt,
      outbox.nextAt,
      this.segments.nextAt,
    );
    return true;
  }

  private applyEntry(entry: HistoryEntry): void {
    const { now, past, contactRuns, setup } = this;
    const { event, change, closing, product } = entry;
    past.add(entry);
    const order = entry.order ?? (change && past.ledger.orderAfter(change));
    if (event) {
      const { name, properties, source, lineage } = event;
      const isLoop = !!lineage && (lineage.includes(setup.flowId) || lineage.length >= MAX_CHAIN);
      let refusal: string | undefined;
      for (const candidate of setup.program.triggers) {
        const { spec } = candidate;
        if (spec.on !== "event" || spec.name !== name) continue;
        if (spec.segmentId && (source !== "segment" || properties.segmentId !== spec.segmentId)) continue;
        refusal = isLoop
          ? "loop"
          : contactRuns.tryEnter(candidate, { event: { name, properties }, order, product, lineage }, now);
        if (!refusal) break;
      }
      if (refusal) this.refusals.push(refusal);
    }
    if (change) contactRuns.revive(past.ledger.liftedBy(change), now);
    if (event) contactRuns.updateBasket(event);
    if (closing) contactRuns.closeCheckout(closing, now);
    for (const [run, reason] of past.ledger.apply(entry, contactRuns.all, setup.program))
      contactRuns.end(run, reason, now);
  }

  /** Loops until nothing more is due at this instant. It terminates because a flow's own events cannot start it. */
  private runUntilIdle(hasSent = false): void {
    const { now, contactRuns } = this;
    for (let isBusy = true; isBusy;) {
      const moved = contactRuns.wake(now);
      const isOwn = hasSent || contactRuns.changedContact;
      contactRuns.changedContact = false;
      const changes = this.checkSegments(now).map((event) =>
        isOwn ? { ...event, lineage: [this.setup.flowId] } : event,
      );
      const events = [...contactRuns.emitted.splice(0), ...changes];
      for (const event of events) this.applyEntry({ at: now, event });
      isBusy = moved || events.length > 0;
    }
  }

  private checkSegments(now: number): ReturnType<SegmentTracker["look"]> {
    if (this.segments.ids.length === 0 || !this.history.contact) return [];
    const messageTimes = this.outbox.received.flatMap(({ received, opened, clicked }) => [received, opened, clicked]);
    return this.segments.look(this.past.runContextAt(now), messageTimes);
  }

  private fireTimedTriggers(): void {
    const { now, next, contactRuns } = this;
    const note = (refusal: string | undefined): void => void (refusal && this.refusals.push(refusal));
    for (let due; (due = this.firings[next.firing]) && due.at <= now; next.firing++) {
      const data = { scheduledAt: new Date(now).toISOString() };
      note(contactRuns.tryEnter(due.trigger, { data, reason: "Started on schedule." }, now));
    }
    this.findOccasions(now);
    for (const { at, trigger, date } of this.occasions) {
      if (at > now || trigger.spec.on !== "date") continue;
      this.firedOccasions.add(`${trigger.nodeId} ${date}`);
      this.occasionsFor = null;
      note(contactRuns.tryEnter(trigger, occasionTrigger(trigger.spec.attribute, date), now));
    }
  }

  private findOccasions(from: number): void {
    const { contact } = this.past;
    if (!contact || contact === this.occasionsFor) return;
    this.occasionsFor = contact;
    this.occasions = this.setup.program.triggers.flatMap((trigger) => {
      const hasFired = (date: string): boolean => this.firedOccasions.has(`${trigger.nodeId} ${date}`);
      const found =
        trigger.spec.on === "date" &&
        nextOccasion(trigger.spec, contact, this.setup.runContext.tenant.timezone, from, hasFired);
      return found ? { ...found, trigger } : [];
    });
  }
}
