import { ZodError } from "zod";
import { UNIT_MS } from "@/flow/time";
import {
  countRefusals,
  lockSync,
  type OpenStore,
  openStore,
  partShelf,
  SYNC_STAGES,
  StoreBusy,
  StoreProblem,
  syncOf,
  type SyncState,
  writeOptOuts,
} from "@/server/commerce";
import { type App, describeFault, isRowFault } from "@/server/platform";
import { asJson, inTenant, type TenantScope } from "@/server/platform/db";
import { raiseNotice, webhookUrl } from "@/server/tenancy";
import { logReading, storePage } from "./store-page";

const EVERY_MS = 15 * UNIT_MS.minutes;
/** Each pass reads back this far before the last one began, as the store's clock and its commits can lag. */
const OVERLAP_MS = 10 * UNIT_MS.minutes;
/** History waits while this many events do, so that a live order never queues behind much of it. */
const MAX_BACKLOG = 2_000;
const BACKLOG_WAIT_MS = 200;

type Pass = NonNullable<SyncState["pass"]>;

/** What a step's call to the store came to. `store` runs in the transaction that records the step. */
interface Step {
  store?(scope: TenantScope): Promise<Partial<SyncState>>;
  /** Where the stage goes on. Null when it is over. */
  cursor: Pass["cursor"];
  waitMs?: number;
}

function beginPass({ catalogueAt }: SyncState, regroupedAt: Date | null, now: Date): Pass {
  const readAt = Date.parse(catalogueAt ?? "") || 0;
  const readsCatalogue = now.getTime() - readAt >= UNIT_MS.days || (regroupedAt?.getTime() ?? -1) >= readAt;
  return { startedAt: now.toISOString(), readsCatalogue, stage: "products", cursor: null };
}

async function checkStore({ api, access }: OpenStore, url: string, wereRefused: boolean): Promise<Step> {
  const shop = await api.check(access);
  const mended = await api.keepWebhooks(access, { url, wereRefused }).catch((error: unknown) => {
    if (!(error instanceof StoreProblem) || error.isTransient) throw error;
    shop.warnings.push(
      `Changes come in only every ${EVERY_MS / UNIT_MS.minutes} minutes, as webhooks could not be set up. ${error.message}`,
    );
    return 0;
  });
  return {
    cursor: null,
    async store(scope) {
      if (mended > 0)
        await logReading(scope, access.connectionId, "accepted", `Set up or mended ${mended} of the store's webhooks.`);
      // A store that came through its approval page was named after its host, as its own name was not yet known.
      const unnamed = { id: access.connectionId, name: new URL(access.address).host };
      if (shop.name.trim())
        await scope.tx.connection.updateMany({ where: unnamed, data: { name: shop.name.trim().slice(0, 200) } });
      return { shop, checkedAt: scope.now.toISOString() };
    },
  };
}

async function takeStep(app: App, tenantId: string, store: OpenStore, sync: SyncState, pass: Pass): Promise<Step> {
  const { stage: resource, cursor } = pass;
  if (resource === "opt-outs") return { cursor: (await writeOptOuts(app, tenantId, store)) ? {} : null };
  const isReadDaily = resource === "products" || !!store.api.readDaily?.includes(resource);
  const isWhole = !sync.readUpTo || (isReadDaily && pass.readsCatalogue);
  const since = isWhole ? null : new Date(Date.parse(sync.readUpTo ?? "") - OVERLAP_MS);
  const page = await store.api.read(store.access, {
    resource,
    since,
    cursor,
    shelf: partShelf(app, tenantId, store.link.id),
  });
  return { ...page, store: (scope) => storePage(scope, store, { resource, page, sync, pass }) };
}

function afterStep(pass: Pass, { cursor }: Step, now: Date): Partial<SyncState> {
  const next = cursor ? pass.stage : SYNC_STAGES[SYNC_STAGES.indexOf(pass.stage) + 1];
  if (next) return { pass: { ...pass, stage: next, cursor } };
  const { startedAt, readsCatalogue } = pass;
  return {
    pass: null,
    readUpTo: startedAt,
    finishedAt: now.toISOString(),
    ...(readsCatalogue && { catalogueAt: startedAt }),
  };
}

/** Stores the next state, unless another step has been stored meanwhile. */
async function record(
  scope: TenantScope,
  id: string,
  sync: SyncState,
  next: () => Promise<Partial<SyncState>>,
): Promise<void> {
  if ((await lockSync(scope, id))?.step !== sync.step) return;
  const data = { sync: asJson({ ...sync, problem: null, ...(await next()), step: sync.step + 1 }) };
  await scope.tx.storeLink.updateMany({ where: { id }, data });
}

async function recordProblem(
  scope: TenantScope,
  { link, name }: OpenStore,
  { message, isTransient }: StoreProblem,
): Promise<Date> {
  const [sync, now] = [syncOf(link), scope.now.getTime()];
  const problem = {
    message,
    isTransient,
    since: sync.problem?.since ?? scope.now.toISOString(),
    failures: (sync.problem?.failures ?? 0) + 1,
  };
  await record(scope, link.id, sync, async () => ({ problem }));
  if (!isTransient || now - Date.parse(problem.since) >= UNIT_MS.hours)
    await raiseNotice(scope, {
      key: `store-problem:${link.id}:${problem.since}`,
      role: "manager",
      title: `“${name}” cannot be read`,
      body: message,
      path: `/stores/${link.id}`,
    });
  return new Date(now + (isTransient ? Math.min(5_000 * 2 ** problem.failures, EVERY_MS) : EVERY_MS));
}

function asProblem(app: App, error: unknown): StoreProblem {
  if (error instanceof StoreProblem) return error;
  if (error instanceof ZodError)
    return new StoreProblem("The store answered in a form that Millrace cannot read.", true);
  if (!isRowFault(error)) throw error;
  app.log.error({ error }, "What a store gave could not be stored");
  return new StoreProblem(`What the store gave could not be stored. ${describeFault(error)}`, true);
}

/**
 * Takes one step in reading a store: a check of its permissions and webhooks, or one page. A page commits with its
 * cursor, so a crash loses nothing. Returns when to take the next.
 */
export async function syncStore(app: App, tenantId: string, id: string, onWait?: () => void): Promise<Date | null> {
  const start = await inTenant(app, tenantId, async (scope) => {
    const store = await openStore(scope, id);
    const checkedAt = store && syncOf(store.link).checkedAt;
    const refusals = await countRefusals(scope, id, {
      since: checkedAt ? new Date(Date.parse(checkedAt) + 1) : undefined,
    });
    const backlog = await scope.tx
      .$executeRaw`SELECT FROM events WHERE status = 'pending' ORDER BY seq LIMIT ${MAX_BACKLOG}`;
    return {
      store,
      url: webhookUrl(scope, id),
      wereRefused: refusals > 0,
      isBacklogged: backlog === MAX_BACKLOG,
      now: scope.now,
    };
  });
  const { store, url, wereRefused, now } = start;
  if (!store) return null;
  const after = (ms: number): Date => new Date(app.clock.now().getTime() + ms);
  if (start.isBacklogged) return after(BACKLOG_WAIT_MS);

  const sync = syncOf(store.link);
  const checkedAgo = now.getTime() - (Date.parse(sync.checkedAt ?? "") || 0);
  const needsCheck = checkedAgo >= EVERY_MS || (wereRefused && checkedAgo >= UNIT_MS.minutes);
  const pass = sync.pass ?? beginPass(sync, store.link.regroupedAt, now);
  try {
    onWait?.();
    const step = await (needsCheck ? checkStore(store, url, wereRefused) : takeStep(app, tenantId, store, sync, pass));
    const progress = needsCheck ? { pass, problem: sync.pass && sync.problem } : afterStep(pass, step, app.clock.now());
    await inTenant(app, tenantId, (scope) =>
      record(scope, id, sync, async () => ({ ...(await step.store?.(scope)), ...progress })),
    );
    return after(progress.pass ? (step.waitMs ?? 0) : EVERY_MS);
  } catch (error) {
    if (error instanceof StoreBusy) return after(Math.max(error.waitMs, 100));
    const problem = asProblem(app, error);
    return inTenant(app, tenantId, (scope) => recordProblem(scope, store, problem));
  }
}
