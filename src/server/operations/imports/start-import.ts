import { checkContactLimit } from "@/server/audience";
import { found, RequestError } from "@/server/platform";
import { asJson, type Import, type TenantScope } from "@/server/platform/db";
import { draftImportPlan } from "./draft-plan";
import { endImport } from "./end-import";
import { planProblem } from "./import-plan";
import { type ImportSettings, importStateOf, initialImportState } from "./import-state";
import { openImport, storedImport } from "./sealed-imports";

/** Locks the import's row, waiting for any slice in progress. */
async function lockImport({ tx }: TenantScope, id: string): Promise<Import> {
  const [stored] = await tx.$queryRaw<Import[]>`SELECT * FROM imports WHERE id = ${id}::uuid FOR UPDATE`;
  return found(stored, "import");
}

export function requireDraft({ status }: Import): void {
  if (status !== "draft") throw new RequestError("CONFLICT", "This import is no longer waiting to be started.");
}

export async function startImport(scope: TenantScope, id: string, options: ImportSettings): Promise<{ id: string }> {
  const stored = await lockImport(scope, id);
  requireDraft(stored);
  await checkContactLimit(scope);
  const opened = await openImport(scope, stored);
  const { plan } = await draftImportPlan(scope, opened, options);
  const problem = planProblem(plan);
  if (problem) throw new RequestError("BAD_REQUEST", problem);
  const { length, layout, notes } = importStateOf(opened);
  const { answers, ...settings } = plan.options;
  const people = { mailable: 0, withoutConsent: 0, notMailable: [] };
  const state = { ...initialImportState(plan.kind, length, layout), notes, answers, people };
  await scope.tx.import.updateMany({
    where: { id },
    data: { status: "running", options: asJson(settings), dueAt: scope.now, ...(await storedImport(scope, id, state)) },
  });
  scope.wake({ job: "import-files" });
  return { id };
}

/** Stops an import that is running. A draft is deleted. */
export async function cancelImport(scope: TenantScope, id: string): Promise<{ id: string }> {
  const { status } = await lockImport(scope, id);
  if (status === "running") await endImport(scope, id, "failed", "The import was stopped. What it had imported stays.");
  else if (status === "draft") await scope.tx.import.deleteMany({ where: { id } });
  else throw new RequestError("CONFLICT", "This import has already ended.");
  return { id };
}
