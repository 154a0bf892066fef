import { AlteredValue, type App, describeFault, isRowFault, openVault, RequestError } from "@/server/platform";
import { type Import, insertRows, inTenant, isBadData, type TenantScope, unlessSuspended } from "@/server/platform/db";
import { endImport } from "./end-import";
import { gatherFormatClues, needsSurvey, unansweredFormatQuestion, withDetectedFormats } from "./format-clues";
import { type ImportPlan, loadImportPlan } from "./import-plan";
import { importSettingsSchema, type ImportSliceResult, type ImportState, importStateOf } from "./import-state";
import { countPartitions, partitionOrderRows, readPartition } from "./order-partitions";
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
  const options = importSettingsSchema.parse(stored.options);
  // Apply format clues only after the whole file has been scanned, since a later row can contradict an earlier one.
  const isStoring = state.phase === (stored.kind === "orders" ? "orders" : "read");
  const plan = await loadImportPlan(scope, stored, isStoring ? withDetectedFormats(options, state.clues) : options);
  const { imported = 0, created = 0, refused = [], notes = [] } = (await advance(scope, id, plan, state)) ?? {};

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
  await scope.tx.import.updateMany({ where: { id }, data: { ...counts, ...(await storedImport(scope, id, state)) } });

  const isOver =
    plan.kind === "orders"
      ? state.pile >= countPartitions(state)
      : state.phase === "read" && state.position.offset >= state.length;
  if (isOver) await endImport(scope, id, "done");
}

/** Processes the next slice, and updates `state` in place. */
async function advance(
  scope: TenantScope,
  id: string,
  plan: ImportPlan,
  state: ImportState,
): Promise<ImportSliceResult | undefined> {
  if (state.phase === "orders") return storeOrders(scope, plan, await readPartition(scope, id, state.pile++));

  const storesContacts = state.phase === "read" && plan.kind === "contacts";
  const { rows, next } = await readRows(
    scope,
    id,
    state,
    state.position,
    storesContacts ? CONTACTS_PER_SLICE : ROWS_PER_SLICE,
  );
  const isEnd = next.offset >= state.length;
  state.position = next;
  if (storesContacts) return storeContacts(scope, plan, rows);

  state.clues = gatherFormatClues(plan, state, rows);
  if (state.phase === "read") {
    await partitionOrderRows(scope, id, state, rows, (row) => orderNumberOf(plan, row));
    state.slice++;
  }
  if (!isEnd && (state.phase === "read" || needsSurvey(plan))) return undefined;

  const question = unansweredFormatQuestion(plan.options, state.clues);
  if (question) throw new RequestError("BAD_REQUEST", question);
  if (plan.kind === "orders") state.phase = "orders";
  else [state.phase, state.position] = ["read", state.layout.start];
  return undefined;
}
