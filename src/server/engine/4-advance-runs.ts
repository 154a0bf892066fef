import { isDeepStrictEqual } from "node:util";
import type { ContactFacts } from "@/flow/facts";
import { interpret } from "@/flow/interpreter/interpret";
import { loadContacts } from "@/server/audience";
import { type App, found, isolatingFaults, subjectsSetAside, withinTimeBudget } from "@/server/platform";
import {
  ENGINE_LOCK,
  lock,
  Prisma,
  type TenantScope,
  unlessSuspended,
  updateRows,
  withinSliceBytes,
} from "@/server/platform/db";
import { failRun } from "./runs/fail-run";
import { loadRunFacts } from "./runs/load-run-facts";
import { recordAdvances, runStateColumns } from "./runs/record-advances";
import type { RunAdvance } from "./runs/run-advance";
import { signalAwaitedEvents } from "./runs/signal-awaited-events";
import type { StoredRun } from "./runs/stored-run";

const SLICE = 500;

/** Advances one slice of a tenant's due runs, optionally from one cohort only. */
export function advanceRuns(app: App, tenantId: string, cohortId?: string): Promise<number> {
  return isolatingFaults<string>(
    SLICE,
    async (limit, claimed) => {
      const advanceOnce = (waitFor: string[]): Promise<Advanced> =>
        unlessSuspended(app, tenantId, { count: 0, busyContactIds: [] }, async (scope) => {
          await lock(scope, ENGINE_LOCK, "shared");
          await loadContacts(scope, waitFor, "lock");
          const runs = await claimRuns(scope, limit, cohortId);
          claimed(runs[0]?.id);
          return advanceLocked(scope, runs, cohortId);
        });
      const { count, busyContactIds } = await advanceOnce([]);
      // Wait for the contacts if they are what holds things up, or a steady stream of events could starve their runs.
      return busyContactIds.length > count ? count + (await advanceOnce(busyContactIds)).count : count;
    },
    (id, error) => failRun(app, tenantId, id, error),
  );
}

function claimRuns(scope: TenantScope, limit: number, cohortId?: string): Promise<StoredRun[]> {
  // An event that arrived in time beats the timeout, even if it has not been processed yet.
  const ready = Prisma.sql`"wakeAt" <= ${scope.now} AND "waitingFor" <> 'call' AND ("waitingFor" <> 'event' OR signal IS NOT NULL
    OR "wakeAt" < coalesce((SELECT min("receivedAt") FROM events
      WHERE status = 'pending' AND id::text NOT IN ${subjectsSetAside(scope, "process-events")}), 'infinity'))`;
  // Flows are taken in random order, so that one with a backlog does not starve the others.
  const due = cohortId
    ? Prisma.sql`
      SELECT * FROM runs WHERE "cohortId" = ${cohortId}::uuid AND "endedAt" IS NULL AND ${ready}
        AND "flowId" NOT IN (SELECT id FROM flows WHERE "pausedAt" IS NOT NULL)
      LIMIT ${limit} FOR NO KEY UPDATE SKIP LOCKED`
    : Prisma.sql`
      SELECT r.* FROM (SELECT id FROM flows WHERE "pausedAt" IS NULL ORDER BY random()) f, LATERAL (
        SELECT * FROM runs WHERE "flowId" = f.id AND ${ready} ORDER BY "wakeAt" LIMIT ${limit} FOR NO KEY UPDATE SKIP LOCKED
      ) r LIMIT ${limit}`;
  return scope.tx.$queryRaw(withinSliceBytes(due, ["trigger", "context", "signal", "sealed"]));
}

interface Advanced {
  count: number;
  /** Contacts whose runs were left as they were, because another slice is changing them. */
  busyContactIds: string[];
}

const awaitsEvent = ({ progress }: RunAdvance): boolean => progress.context.wait?.kind === "event";

/**
 * A run that changes its contact, or begins to wait for their event, needs the contact's lock, which event processing
 * takes too. So an event either finds the run waiting, or is found by it. Waiting for the lock here could deadlock, as
 * event processing locks runs after contacts.
 */
async function lockChangedContacts(
  scope: TenantScope,
  advances: RunAdvance[],
  asRead: Map<string, ContactFacts>,
): Promise<string[]> {
  const needsLock = (advance: RunAdvance): boolean =>
    awaitsEvent(advance) || advance.progress.intents.some(({ kind }) => kind === "update-contact");
  const ids = [
    ...new Set(advances.flatMap((advance) => (advance.contact && needsLock(advance) ? advance.contact.id : []))),
  ];
  const locked = await loadContacts(scope, ids, "lock-if-free");
  return ids.filter((id) => !isDeepStrictEqual(locked.get(id), asRead.get(id)));
}

/** Interprets runs whose rows the caller has locked, under the shared engine lock, and saves the result. */
export async function advanceLocked(
  scope: TenantScope,
  runs: StoredRun[],
  followedCohortId?: string,
): Promise<Advanced> {
  if (runs.length === 0) return { count: 0, busyContactIds: [] };
  const { app, tx, now } = scope;
  const { programs, contacts: asRead, runContexts } = await loadRunFacts(scope, runs);
  const contacts = new Map(asRead);
  const interpreted: RunAdvance[] = [];
  for await (const run of withinTimeBudget(runs)) {
    const contact = contacts.get(run.contactId ?? "") ?? null;
    const progress = interpret(found(programs.get(run.versionId), "version"), run, runContexts.of(contact));
    interpreted.push({ run, contact, progress });
    if (progress.contact) contacts.set(progress.contact.id, progress.contact);
    app.metrics.lateness.observe(Math.max(0, now.getTime() - (run.wakeAt ?? now).getTime()) / 1_000);
  }
  const busy = new Set(await lockChangedContacts(scope, interpreted, asRead));
  const advances = interpreted.filter(({ contact }) => !busy.has(contact?.id ?? ""));
  await updateRows(
    tx,
    "runs",
    advances.map(({ run, progress }) => ({ id: run.id, ...runStateColumns(scope, run, progress) })),
  );
  await recordAdvances(scope, advances, followedCohortId);
  await signalAwaitedEvents(
    scope,
    advances.filter(awaitsEvent).map(({ run }) => run.contactId),
  );
  return { count: advances.length, busyContactIds: [...busy] };
}
