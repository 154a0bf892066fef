import { z } from "zod";
import { mentionsEncryptedField } from "@/flow/encryption/encrypted-fields";
import { encryptedFieldsOf, found } from "@/server/platform";
import { type Import, mapPage, page, type Page, type PageInput, type TenantScope } from "@/server/platform/db";
import { importKindSchema, importSettingsSchema, importStateOf, peopleSchema, settingsOf } from "./import-state";
import { countPartitions } from "./order-partitions";
import { openImport } from "./sealed-imports";

export const importSchema = z.object({
  id: z.guid(),
  kind: importKindSchema,
  fileName: z.string(),
  status: z.enum(["draft", "running", "done", "failed"]),
  size: z.number(),
  progress: z.number(),
  imported: z.number(),
  rejected: z.number(),
  created: z.number(),
  message: z.string().optional(),
  reasons: z.array(z.object({ reason: z.string(), count: z.number() })),
  notes: z.array(z.string()),
  people: peopleSchema.optional(),
  /** For a draft that was started and came back with questions: what it was started with. */
  startedWith: importSettingsSchema.optional(),
  createdBy: z.string(),
  createdAt: z.string(),
  finishedAt: z.string().nullable(),
});
type ImportView = z.infer<typeof importSchema>;

/** Roughly the fraction of an order import's time that is spent reading the file. */
const READING_SHARE = 0.3;
const UPLOADED = { status: { not: "uploading" } };

function progressOf(stored: Import): number {
  const state = importStateOf(stored);
  if (stored.status === "done" || state.phase === "count") return 1;
  if (stored.status === "draft" || state.phase === "survey" || state.length === 0) return 0;
  const read = state.position.offset / state.length;
  return stored.kind === "contacts"
    ? read
    : read * READING_SHARE + (state.pile / countPartitions(state)) * (1 - READING_SHARE);
}

function toView({ tenant }: TenantScope, stored: Import): ImportView {
  const { created, reasons, notes, people } = importStateOf(stored);
  return importSchema.parse({
    ...stored,
    progress: progressOf(stored),
    created,
    people: stored.status === "done" ? people : undefined,
    startedWith: stored.status === "draft" && people ? settingsOf(stored) : undefined,
    message: stored.message ?? undefined,
    reasons: Object.entries(reasons)
      .map(([reason, count]) => ({ reason, count }))
      .sort((a, b) => b.count - a.count),
    // A note written before its field was encrypted may quote the value.
    notes: notes.map((note) =>
      mentionsEncryptedField(encryptedFieldsOf(tenant), note)
        ? note.replace(/so .* was left out/s, "so its value was left out")
        : note,
    ),
    createdAt: stored.createdAt.toISOString(),
    finishedAt: stored.finishedAt?.toISOString() ?? null,
  });
}

export async function findImport(scope: TenantScope, id: string): Promise<Import> {
  return openImport(scope, found(await scope.tx.import.findFirst({ where: { id, ...UPLOADED } }), "import"));
}

export async function getImport(scope: TenantScope, id: string): Promise<ImportView> {
  return toView(scope, await findImport(scope, id));
}

export async function listImports(scope: TenantScope, input: PageInput): Promise<Page<ImportView>> {
  const { tx } = scope;
  const imports = await page(
    input,
    () => tx.import.count({ where: UPLOADED }),
    (window) => tx.import.findMany({ ...window, where: { ...window.where, ...UPLOADED } }),
  );
  const items = await Promise.all(imports.items.map((stored) => openImport(scope, stored)));
  return mapPage({ ...imports, items }, (stored) => toView(scope, stored));
}
