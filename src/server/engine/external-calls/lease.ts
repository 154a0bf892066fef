import type { CallResult } from "@/flow/interpreter/run-state";
import type { App } from "@/server/platform";
import { ENGINE_LOCK, inTenant, lock, Prisma, updateRows, WriteConflict } from "@/server/platform/db";
import { advanceLocked } from "../4-advance-runs";
import { openRun, runContentColumns } from "../runs/sealed-runs";
import type { StoredRun } from "../runs/stored-run";

/** A step whose worker has not renewed its lease for this long is given to another. */
export const LEASE_MS = 20_000;
export const RENEW_MS = 3_000;

/** One worker's lease on one attempt at a step. After the lease is lost, the worker's writes have no effect. */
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

  saveCheckpoint(name: string, entry: object, secret: boolean): Promise<void> {
    return inTenant(this.app, this.run.tenantId, async (scope) => {
      const [run] = await scope.tx.$queryRaw<StoredRun[]>`SELECT * FROM runs WHERE ${this.held} FOR NO KEY UPDATE`;
      if (!run) return;
      const { trigger, context } = openRun(scope, run);
      context.checkpoints = { ...context.checkpoints, [name]: entry };
      if (secret) context.secret ??= "outputs";
      await updateRows(scope.tx, "runs", [{ id: run.id, ...runContentColumns(scope, run.id, { trigger, context }) }]);
    });
  }

  /** Records the attempt's result and advances the run. */
  finish(result: CallResult): Promise<void> {
    return inTenant(this.app, this.run.tenantId, async (scope) => {
      await lock(scope, ENGINE_LOCK, "shared");
      // Lock the contact before the run, as event processing does.
      await scope.tx.$executeRaw`
        SELECT FROM contacts WHERE id = (SELECT "contactId" FROM runs WHERE id = ${this.run.id}::uuid) FOR NO KEY UPDATE`;
      const [run] = await scope.tx.$queryRaw<StoredRun[]>`SELECT * FROM runs WHERE ${this.held} FOR NO KEY UPDATE`;
      // Its contact is busy only if a merge has just replaced it.
      if (run && (await advanceLocked(scope, [{ ...run, signal: result }])).count === 0) throw new WriteConflict();
      scope.wake({ job: "perform-steps" });
    });
  }
}
