import type { CallResult } from "@/flow/interpreter/run-state";
import type { App } from "../app";
import { toJsonText } from "../db/bulk";
import { Prisma } from "../db/generated/client";
import { inTenant, lock } from "../db/scope";
import { advanceLocked } from "../runs/advance-runs";
import { ENGINE_LOCK } from "../runs/signal-awaited-events";
import type { StoredRun } from "../runs/stored-run";

/** A step whose worker has not renewed its lease for this long is given to another. */
export const LEASE_MS = 20_000;
export const RENEW_MS = 3_000;

/** One worker's hold on one attempt at a step. Once it is lost, nothing that the worker writes has any effect. */
export class Lease {
  private readonly held: Prisma.Sql;

  constructor(
    private readonly app: App,
    private readonly run: StoredRun,
  ) {
    this.held = Prisma.sql`id = ${run.id}::uuid AND "waitingFor" = 'call'
      AND (context ->> 'steps')::int = ${run.context.steps} AND (context #>> '{wait,claims}')::int = ${run.context.wait?.claims}`;
  }

  /** False when the run has been cancelled or taken over. */
  renew(): Promise<boolean> {
    return inTenant(this.app, this.run.tenantId, async ({ tx, now }) => {
      return (
        (await tx.$executeRaw`UPDATE runs SET "wakeAt" = ${new Date(now.getTime() + LEASE_MS)} WHERE ${this.held}`) > 0
      );
    });
  }

  async saveCheckpoint(name: string, entry: object): Promise<void> {
    await inTenant(
      this.app,
      this.run.tenantId,
      ({ tx }) => tx.$executeRaw`
      UPDATE runs SET context = jsonb_set(context, '{checkpoints}', coalesce(context -> 'checkpoints', '{}') || ${toJsonText({ [name]: entry })}::jsonb)
      WHERE ${this.held}`,
    );
  }

  /** Records the attempt and carries the run on from it. */
  finish(result: CallResult): Promise<void> {
    return inTenant(this.app, this.run.tenantId, async (scope) => {
      await lock(scope, ENGINE_LOCK, "shared");
      const [run] = await scope.tx.$queryRaw<StoredRun[]>`SELECT * FROM runs WHERE ${this.held} FOR NO KEY UPDATE`;
      if (run) await advanceLocked(scope, [{ ...run, signal: result }]);
      scope.wake({ job: "perform-steps" });
    });
  }
}
