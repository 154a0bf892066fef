import { AlteredValue, type App, describeFault, isRowFault, openVault, RequestError } from "@/server/platform";
import { type Import, insertRows, inTenant, isBadData, type TenantScope, unlessSuspended } from "@/server/platform/db";
import { countGroups, countPeople, notePeople } from "./count-people";
import { endImport } from "./end-import";
import { gatherFormatClues, needsFormatClues, withDetectedFormats } from "./format-clues";
import { type ImportPlan, loadImportPlan } from "./import-plan";
import { DRAFT_LIFE_MS, type ImportSliceResult, type ImportState, importStateOf, settingsOf } from "./import-state";
import { countPartitions, deletePartitions, partitionOrderRows, readPartition } from "./order-partitions";
import { canHoldDoubts, findDoubts } from "./questions/find-doubts";
import { describeQuestions, isAnswered, questionsOf } from "./questions/questions";
import { orderNumberOf } from "./read-order-line";
import { openImport, storedImport, storedRefusedRow } from "./sealed-imports";
import { storeContacts } from "./store-contacts";
import { storeOrders } from "./store-orders";
import { readRows } from "./stored-file";

const ROWS_PER_SLICE = 5_000;
const CONTACTS_PER_SLICE = 1_000;
const MAX_NOTES = 20;

/**
 * Processes one slice of the import that has been due longest. The imported rows and the new position commit together.
 */
export async function importFiles(app: App, tenantId: string): Promise<number> {
  let claimedId: string | undefined;
  try {
    return await unlessSuspended(app, tenantId, 0, async (scope) => {
      const [stored] = await scope.tx.$queryRaw<Import[]>`
        SELECT * FROM imports WHERE "dueAt" <= ${scope.now} ORDER BY "dueAt", id LIMIT 1 FOR UPDATE SKIP LOCKED`;
      if (!stored) return 0;
      claimedId = stored.id;
      if (stored.status === "running") await importSlice(scope, await openImport(scope, stored));
      else await scope.tx.import.deleteMany({ where: { id: stored.id } });
      return 1;
    });
  } catch (error) {
    const id = claimedId;
    const isExplained = error instanceof AlteredValue || error instanceof RequestError;
    if (!id || !isRowFault(error)) throw error;
    if (!isExplained) app.log.error({ error, tenantId, importId: id }, "An import could not be stored");
    const message =
      isBadData(error) && !isExplained ? "The database refused some of the file’s values." : describeFault(error);
    await inTenant(app, tenantId, (scope) => endImport(scope, id, "failed", message));
    return 1;
  }
}

async function importSlice(scope: TenantScope, stored: Import): Promise<void> {
  const { id } = stored;
  const state = importStateOf(stored);
  const options = settingsOf(stored);
  const isStoring = state.phase === (stored.kind === "orders" ? "orders" : "read");
  // Apply format clues only after the whole file has been scanned, since a later row can contradict an earlier one.
  const plan = await loadImportPlan(scope, stored, isStoring ? withDetectedFormats(options, state.clues) : options);
  if (isStoring) await storeSlice(scope, stored, plan, state);
  else if (state.phase !== "count") await surveySlice(scope, id, plan, state);
  else if (state.people) await countPeople(scope, id, state.pile++, state.people);

  await scope.tx.import.updateMany({ where: { id }, data: await storedImport(scope, id, state) });
  if (state.phase === "count" && (!state.people || state.pile >= countGroups(state)))
    await endImport(scope, id, "done");
}

// Both kinds of slice update `state` in place.

/** Reads rows and imports nothing. Once it has seen all that it needs, the import goes on, waits for answers or fails. */
async function surveySlice(scope: TenantScope, id: string, plan: ImportPlan, state: ImportState): Promise<void> {
  const isStart = state.position.offset === state.layout.start.offset;
  const { rows, next } = await readRows(scope, id, state, state.position, ROWS_PER_SLICE);
  state.position = next;
  state.clues = gatherFormatClues(plan, state, rows);
  state.doubts = findDoubts(plan, state.doubts ?? [], rows, isStart);
  if (plan.kind === "orders") {
    await partitionOrderRows(scope, id, state, rows, (row) => orderNumberOf(plan, row));
    state.slice++;
  }
  const needsAll = plan.kind === "orders" || needsFormatClues(plan) || canHoldDoubts(plan);
  if (needsAll && next.offset < state.length) return;

  const open = questionsOf(plan, state).filter((question) => !isAnswered(question, plan.options));
  if (open.length === 0) {
    [state.phase, state.position] = plan.kind === "orders" ? ["orders", next] : ["read", state.layout.start];
    return;
  }
  if (plan.options.onQuestion !== "wait") throw new RequestError("BAD_REQUEST", describeQuestions(open));
  await deletePartitions(scope, id);
  const dueAt = new Date(scope.now.getTime() + DRAFT_LIFE_MS);
  await scope.tx.import.updateMany({ where: { id }, data: { status: "draft", dueAt } });
}

async function storeNext(
  scope: TenantScope,
  id: string,
  plan: ImportPlan,
  state: ImportState,
): Promise<ImportSliceResult> {
  if (plan.kind === "orders") return storeOrders(scope, plan, await readPartition(scope, id, state.pile++));
  const { rows, next } = await readRows(scope, id, state, state.position, CONTACTS_PER_SLICE);
  state.position = next;
  return storeContacts(scope, plan, rows);
}

async function storeSlice(scope: TenantScope, stored: Import, plan: ImportPlan, state: ImportState): Promise<void> {
  const { id } = stored;
  const { imported, created, contactIds, refused, notes } = await storeNext(scope, id, plan, state);
  if (state.people) await notePeople(scope, id, state, contactIds);
  state.created += created;
  state.notes = [...state.notes, ...notes].slice(0, MAX_NOTES);
  for (const { problem } of refused) state.reasons[problem.reason] = (state.reasons[problem.reason] ?? 0) + 1;
  const vault = await openVault(scope);
  await insertRows(
    scope.tx,
    "import_rows",
    refused.map(({ row, problem }) => storedRefusedRow(vault, { importId: id, ...row, reason: problem.text })),
  );
  const counts = { imported: stored.imported + imported, rejected: stored.rejected + refused.length };
  await scope.tx.import.updateMany({ where: { id }, data: counts });

  const isOver = plan.kind === "orders" ? state.pile >= countPartitions(state) : state.position.offset >= state.length;
  if (isOver) [state.phase, state.pile] = ["count", 0];
}
