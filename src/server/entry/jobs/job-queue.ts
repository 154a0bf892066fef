import type { App } from "@/server/platform";
import type { JobName } from "@/server/platform/for-entry";
import { jobs, reportJobFailure, runSlice } from "./jobs";

/** Timers are set only this far ahead. The sweep finds later work, so waiting runs cost this process nothing. */
export const LOOKAHEAD_MS = 2_000;
/**
 * Each slice has a fixed cost. After a slice smaller than this, wait `GATHER_MS` so that more work accumulates.
 */
const MIN_EFFICIENT_SLICE = 200;
/** A slice of no more than this is a trickle, which waiting would only delay. */
const TRICKLE = 5;
const GATHER_MS = 250;
/** The wait after a slice that threw. It doubles with each failure in a row, and the sweep finds the work meanwhile. */
const FIRST_BACK_OFF_MS = 2_000;
const LONGEST_BACK_OFF_MS = 30_000;

interface Turn {
  running: number;
  failures: number;
  /** Set while no slice may start. */
  pause?: NodeJS.Timeout;
  alarm?: { at: number; timer: NodeJS.Timeout };
}

/**
 * Runs one job round-robin across tenants, one slice each, so a large backlog delays other tenants by at most one
 * slice. Both drivers run their slices through it.
 */
export class JobQueue {
  private readonly waiting = new Set<string>();
  private readonly turns = new Map<string, Turn>();
  private readonly slices = new Set<Promise<void>>();
  /** The slices that are using this process. One that waits for a provider is not. */
  private working = 0;
  private stopped = false;

  constructor(
    private readonly app: App,
    private readonly job: JobName,
    private readonly mayStart: (tenantId: string) => boolean = () => true,
  ) {}

  add(tenantId: string, at?: Date): void {
    const delay = at ? at.getTime() - this.app.clock.now().getTime() : 0;
    if (this.stopped || delay > LOOKAHEAD_MS) return;
    if (!at || delay <= 0) {
      this.waiting.add(tenantId);
      return this.startSlices();
    }
    const turn = this.turnOf(tenantId);
    if (turn.alarm && turn.alarm.at <= at.getTime()) return;
    clearTimeout(turn.alarm?.timer);
    const timer = setTimeout(() => {
      turn.alarm = undefined;
      this.add(tenantId);
    }, delay + 1);
    turn.alarm = { at: at.getTime(), timer };
  }

  /** True while the tenant has a slice under way or about to be. */
  isBusy(tenantId: string): boolean {
    return !this.stopped && (this.waiting.has(tenantId) || this.turns.has(tenantId));
  }

  async stop(): Promise<void> {
    this.stopped = true;
    this.waiting.clear();
    for (const { alarm, pause } of this.turns.values()) for (const timer of [alarm?.timer, pause]) clearTimeout(timer);
    await Promise.all(this.slices);
  }

  private turnOf(tenantId: string): Turn {
    const turn = this.turns.get(tenantId) ?? { running: 0, failures: 0 };
    this.turns.set(tenantId, turn);
    return turn;
  }

  private startSlices(): void {
    const { perTenant, perProcess } = jobs[this.job];
    for (const tenantId of this.waiting) {
      if (this.working >= perProcess) return;
      if (!this.mayStart(tenantId)) continue;
      const turn = this.turnOf(tenantId);
      if (turn.pause || turn.running >= perTenant) continue;
      this.waiting.delete(tenantId);
      const slice: Promise<void> = this.run(tenantId, turn).finally(() => this.slices.delete(slice));
      this.slices.add(slice);
    }
  }

  private async run(tenantId: string, turn: Turn): Promise<void> {
    let isWorking = true;
    const stepAside = (): void => {
      if (isWorking) this.working--;
      isWorking = false;
      this.startSlices();
    };
    this.working++;
    turn.running++;
    let nextAt: Date | null = null;
    try {
      const slice = await runSlice(this.app, this.job, tenantId, stepAside);
      turn.failures = 0;
      nextAt = slice.nextAt;
      if (jobs[this.job].gathers && slice.handled > TRICKLE && slice.handled < MIN_EFFICIENT_SLICE)
        this.pause(tenantId, turn, GATHER_MS);
    } catch (error) {
      reportJobFailure(this.app, this.job, error);

      this.pause(tenantId, turn, Math.min(FIRST_BACK_OFF_MS * 2 ** turn.failures++, LONGEST_BACK_OFF_MS));
    }
    turn.running--;
    // Others go first: a tenant that is added again joins the back of the queue.
    stepAside();
    if (nextAt) this.add(tenantId, nextAt);
    this.forgetIfIdle(tenantId, turn);
  }

  private pause(tenantId: string, turn: Turn, milliseconds: number): void {
    if (this.stopped) return;
    clearTimeout(turn.pause);
    turn.pause = setTimeout(() => {
      turn.pause = undefined;
      this.startSlices();
      this.forgetIfIdle(tenantId, turn);
    }, milliseconds);
  }

  private forgetIfIdle(tenantId: string, { running, pause, alarm }: Turn): void {
    if (running === 0 && !pause && !alarm && !this.waiting.has(tenantId)) this.turns.delete(tenantId);
  }
}
