import { type App, RequestError } from "@/server/platform";
import { asJson, inTenant, type TenantScope } from "@/server/platform/db";
import type { Actor } from "@/server/tenancy";
import { detectFileFormat } from "./detect-file-format";
import { endImport } from "./end-import";
import { fileToText } from "./file-to-text";
import { DRAFT_LIFE_MS, type ImportKind, type ImportSettings, initialImportState } from "./import-state";
import { storedImport, writeChunks } from "./sealed-imports";
import { startImport } from "./start-import";
import { CHUNK_BYTES, readBytes } from "./stored-file";
import { ASSUMED_WESTERN, decodeWestern, type LegacyDecoder } from "./text/decode-text";
import { type Encoding, ENCODING_QUESTION, UnknownEncoding } from "./text/encodings";

const MAX_BYTES = 500 * 1024 * 1024;

export interface Upload {
  kind: ImportKind;
  name: string;
  start: boolean;
  encoding?: Encoding;
  options: ImportSettings;
  bytes: AsyncIterable<Uint8Array>;
}

export function checkImportSize(size: number): void {
  if (size > MAX_BYTES)
    throw new RequestError("PAYLOAD_TOO_LARGE", "A file can be 500 MB at most, packed or unpacked.");
}

/** Stores the text in chunks, and returns its length in bytes. */
async function storeText(
  text: AsyncIterable<string>,
  write: (position: number, bytes: Buffer) => Promise<void>,
): Promise<number> {
  let pending: Buffer[] = [];
  let [length, position] = [0, 0];
  for await (const part of text) {
    const bytes = Buffer.from(part);
    if (bytes.length > 0) pending.push(bytes);
    checkImportSize((length += bytes.length));
    while (length >= (position + 1) * CHUNK_BYTES) {
      const all = Buffer.concat(pending);
      await write(position++, all.subarray(0, CHUNK_BYTES));
      pending = [all.subarray(CHUNK_BYTES)];
    }
  }
  await write(position, Buffer.concat(pending));
  return length;
}

/**
 * Stores an uploaded file, with no transaction open while waiting for bytes. An unreadable file results in a failed
 * import. Uploads interrupted by a crash, and drafts that nobody starts, are deleted after a day.
 */
export async function uploadFile(
  app: App,
  { tenantId, actor }: { tenantId: string; actor: Actor },
  { kind, name, start, encoding, options, bytes }: Upload,
): Promise<{ id: string; encodingQuestion?: typeof ENCODING_QUESTION }> {
  const within = <T>(work: (scope: TenantScope) => Promise<T>): Promise<T> => inTenant(app, tenantId, work);
  const { id } = await within(({ tx, now }) =>
    tx.import.create({
      data: {
        tenantId,
        kind,
        fileName: name,
        status: "uploading",
        size: 0,
        options: {},
        state: asJson(initialImportState(kind)),
        createdBy: actor.name,
        createdAt: now,
        dueAt: new Date(now.getTime() + DRAFT_LIFE_MS),
      },
    }),
  );

  let size = 0;
  async function* counted(): AsyncGenerator<Buffer> {
    for await (const part of bytes) {
      checkImportSize((size += part.length));
      yield Buffer.from(part.buffer, part.byteOffset, part.length);
    }
  }
  const notes = new Set<string>();
  const assumeWestern: LegacyDecoder = (line) => {
    notes.add(ASSUMED_WESTERN);
    return decodeWestern(line);
  };
  try {
    const length = await storeText(fileToText(kind, counted(), encoding ?? assumeWestern), (position, chunk) =>
      within((scope) => writeChunks(scope, id, [[position, chunk]])),
    );
    await within(async (scope) => {
      const format = detectFileFormat(kind, await readBytes(scope, id, 0, CHUNK_BYTES), length <= CHUNK_BYTES);
      const state = { ...initialImportState(kind, length, format), notes: [...notes] };
      await scope.tx.import.updateMany({
        where: { id },
        data: { status: "draft", size, ...(await storedImport(scope, id, state)) },
      });
      if (start) await startImport(scope, id, options);
    });
  } catch (error) {
    if (!(error instanceof RequestError) || error.code !== "BAD_REQUEST") {
      await within(({ tx }) => tx.import.deleteMany({ where: { id } }));
      throw error;
    }
    await within(async (scope) => {
      await scope.tx.import.updateMany({ where: { id }, data: { size } });
      await endImport(scope, id, "failed", error.message);
    });
    if (error instanceof UnknownEncoding) return { id, encodingQuestion: ENCODING_QUESTION };
  }
  return { id };
}
