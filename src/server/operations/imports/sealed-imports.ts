import { openVault, type Vault } from "@/server/platform";
import { asJson, type Import, type ImportChunk, type Prisma, type TenantScope, toJsonText } from "@/server/platform/db";
import { type FileRow, type ImportState, importStateOf } from "./import-state";

// A file's content is unknown until it has been read, so all import data is sealed, for every tenant. A row whose
// `sealed` is null was stored as plaintext, and is read as it is.

type EncryptionContext = Parameters<Vault["seal"]>[0];

export const importEncryptionContext = (id: string): EncryptionContext => ({ recordId: id, field: "imports" });
export const chunkEncryptionContext = (importId: string, position: number): EncryptionContext => ({
  recordId: `${importId}:${position}`,
  field: "import_chunks",
});
export const refusedRowEncryptionContext = (importId: string, line: number): EncryptionContext => ({
  recordId: `${importId}:${line}`,
  field: "import_rows",
});

/**
 * The column values for an import's state and message. Headers are sealed too: with no header row, they may be data.
 */
export async function storedImport(
  scope: TenantScope,
  id: string,
  state: ImportState,
  message: string | null = null,
): Promise<{ state: Prisma.InputJsonValue; message: null; sealed: string }> {
  return {
    state: asJson({
      ...state,
      layout: { ...state.layout, headers: [] },
      clues: {},
      doubts: [],
      answers: {},
      notes: [],
    }),
    message: null,
    sealed: (await openVault(scope)).seal(importEncryptionContext(id), toJsonText({ state, message })),
  };
}

export async function openImport(scope: TenantScope, row: Import): Promise<Import> {
  if (!row.sealed) return row;
  const content = (await openVault(scope)).open(importEncryptionContext(row.id), row.sealed);
  return { ...row, ...(JSON.parse(content.toString()) as Pick<Import, "state" | "message">) };
}

export async function resealImport(scope: TenantScope, row: Import): ReturnType<typeof storedImport> {
  const opened = await openImport(scope, row);
  return storedImport(scope, row.id, importStateOf(opened), opened.message);
}

export async function writeChunks(
  scope: TenantScope,
  importId: string,
  chunks: [number, Uint8Array | string][],
): Promise<void> {
  const vault = await openVault(scope);
  const positions = chunks.map(([position]) => position);
  // Sealed text never contains a space, and one joined parameter is much faster to send than an array of long strings.
  const sealed = chunks
    .map(([position, bytes]) => vault.seal(chunkEncryptionContext(importId, position), bytes))
    .join(" ");
  await scope.tx.$executeRaw`
    INSERT INTO import_chunks ("importId", position, bytes, sealed)
    SELECT ${importId}::uuid, position, '', sealed
    FROM unnest(${positions}::int[], string_to_array(${sealed}, ' ')) AS given(position, sealed)
    ON CONFLICT ("tenantId", "importId", position) DO UPDATE SET bytes = '', sealed = excluded.sealed`;
}

export type StoredChunk = Pick<ImportChunk, "position" | "bytes" | "sealed">;

export async function openChunks(scope: TenantScope, importId: string, chunks: StoredChunk[]): Promise<Buffer[]> {
  const vault = await openVault(scope);
  return chunks.map(({ position, bytes, sealed }) =>
    sealed ? vault.open(chunkEncryptionContext(importId, position), sealed) : Buffer.from(bytes),
  );
}

export interface RefusedRow extends FileRow {
  importId: string;
  reason: string | null;
}

export type StoredRefusedRow = Omit<RefusedRow, "cells"> & { cells: unknown; sealed: string | null };

export function storedRefusedRow(vault: Vault, { importId, line, cells, reason }: RefusedRow): StoredRefusedRow {
  const sealed = vault.seal(refusedRowEncryptionContext(importId, line), toJsonText({ cells, reason }));
  return { importId, line, cells: [], reason: null, sealed };
}

export async function openRefusedRow(scope: TenantScope, { sealed, ...row }: StoredRefusedRow): Promise<RefusedRow> {
  const content =
    sealed && (await openVault(scope)).open(refusedRowEncryptionContext(row.importId, row.line), sealed).toString();
  return { ...row, ...(content && (JSON.parse(content) as object)) } as RefusedRow;
}
