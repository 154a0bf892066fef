import type { ProgramNode } from "@/flow/interpreter/program";
import type { CallResult, RunContext } from "@/flow/interpreter/run-state";
import { contentStore } from "@/server/content";
import { type App, isolatingFaults, isRowFault } from "@/server/platform";
import { isBadData, Prisma, type TenantScope, unlessSuspended, withinSliceBytes } from "@/server/platform/db";
import { failRun } from "../runs/fail-run";
import { loadRunFacts } from "../runs/load-run-facts";
import type { StoredRun } from "../runs/stored-run";
import { callNode } from "./call-node";
import { Lease, LEASE_MS, RENEW_MS } from "./lease";

/** Maximum concurrent steps per flow in one process, so that a slow node cannot starve other flows. */
const PER_FLOW = 25;
const PER_SLICE = 100;
const MAX_CLAIMS = 10;

interface ExternalCall {
  run: StoredRun;
  programNode: ProgramNode | undefined;
  runContext: RunContext;
}

const inFlight = new Set<StoredRun>();
const claiming = new Set<string>();

/** Runs a tenant's due steps that call external services. They run concurrently, each under its own lease. */
export async function performSteps(app: App, tenantId: string, onWait?: () => void): Promise<number> {
  // Only one claim per tenant at a time, or two could count the same free capacity and exceed `PER_FLOW`.
  if (claiming.has(tenantId)) return 0;
  claiming.add(tenantId);
  const calls: ExternalCall[] = [];
  const handled = await isolatingFaults<string>(
    PER_SLICE,
    async (limit, claimed) => {
      const more = await unlessSuspended(app, tenantId, [], (scope) => claimCalls(scope, limit, claimed));
      for (const { run } of more) inFlight.add(run);
      calls.push(...more);
      return more.length;
    },
    (id, error) => failRun(app, tenantId, id, error),
  )
    .catch((error: unknown) => {
      for (const { run } of calls) inFlight.delete(run);
      throw error;
    })
    .finally(() => claiming.delete(tenantId));
  onWait?.();
  const results = await Promise.allSettled(
    calls.map((call) => perform(app, call).finally(() => inFlight.delete(call.run))),
  );
  const failure = results.find((result) => result.status === "rejected");
  if (failure) throw failure.reason;
  return handled;
}

async function claimCalls(
  scope: TenantScope,
  limit: number,
  claimed: (id: string | undefined) => void,
): Promise<ExternalCall[]> {
  const { tx, now, tenant } = scope;
  const busy = [...inFlight].filter((run) => run.tenantId === tenant.id).map((run) => run.flowId);
  const due = Prisma.sql`
    SELECT r.* FROM (SELECT id FROM flows WHERE "pausedAt" IS NULL ORDER BY random()) f, LATERAL (
      SELECT id, trigger, context, sealed FROM runs WHERE "flowId" = f.id AND "waitingFor" = 'call' AND "wakeAt" <= ${now} ORDER BY "wakeAt"
      LIMIT greatest(0, ${PER_FLOW} - cardinality(array_positions(${busy}::uuid[], f.id))) FOR NO KEY UPDATE SKIP LOCKED
    ) r LIMIT ${limit}`;
  const runs = await tx.$queryRaw<StoredRun[]>`
    WITH due AS MATERIALIZED (${withinSliceBytes(due, ["trigger", "context", "sealed"])})
    UPDATE runs SET "wakeAt" = ${new Date(now.getTime() + LEASE_MS)},
      context = jsonb_set(context, '{wait,claims}', to_jsonb(coalesce((context #>> '{wait,claims}')::int, 0) + 1))
    WHERE id IN (SELECT id FROM due) RETURNING *`;
  claimed(runs[0]?.id);
  if (runs.length === 0) return [];

  const { programs, contacts, runContexts } = await loadRunFacts(scope, runs);
  return runs.map((run) => ({
    run,
    programNode: programs.get(run.versionId)?.nodes.get(run.nodeId),
    runContext: runContexts.of(contacts.get(run.contactId ?? "") ?? null),
  }));
}

const failed = (message: string): CallResult => ({
  kind: "threw",
  error: { code: "INTERNAL_ERROR", message },
  durationMs: 0,
});

async function perform(app: App, { run, programNode, runContext }: ExternalCall): Promise<void> {
  const lease = new Lease(app, run);
  const finish = (result: CallResult): Promise<void> =>
    lease
      .finish(result)
      .catch((error: unknown) => {
        if (!isBadData(error)) throw error;
        return lease.finish(failed("The database refused this step's result."));
      })
      .catch((error: unknown) => {
        if (!isRowFault(error)) throw error;
        return failRun(app, run.tenantId, run.id, error);
      });
  const allowedClaims = programNode?.implementation?.type.capabilities.rerun ? MAX_CLAIMS : 1;
  if ((run.context.wait?.claims ?? 1) > allowedClaims)
    return finish(failed("The step was interrupted, and may have done part of its work. It was not repeated."));

  const cancelled = new AbortController();
  // A renewal that throws does not mean that the lease is lost, so ignore it and let the next renewal decide.
  const renewing = setInterval(
    () =>
      void lease.renew().then(
        (held) => held || cancelled.abort(),
        () => undefined,
      ),
    RENEW_MS,
  );
  const result = await callNode(app, programNode, run, runContext, {
    cancelled: cancelled.signal,
    saveCheckpoint: (name, entry, secret) => lease.saveCheckpoint(name, entry, secret),
    content: contentStore(app, run),
  }).finally(() => clearInterval(renewing));

  await finish(result);
}
