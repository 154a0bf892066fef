import { z } from "zod";
import type { PartShelf, ReadRequest, StoreAccess, StorePage } from "../../store-api";
import { numericIdOf } from "../ids";
import { findOperation, type Operation, startOperation } from "./bulk-operation";
import { collectPage } from "./collect-page";
import { readLines } from "./export-file";
import { attachParts, isPart, shelveParts, toNode } from "./export-parts";
import { readChanges } from "./read-changes";
import type { Resource } from "./resource";

const MAX_EXPORTS = 3;
const MAX_BYTES = 3_000_000;
const MAX_RECORDS = 500;
const MAX_OBJECTS = 4_000;
const MAX_POLL_MS = 30_000;

/** It holds no link to the file: that would give anyone the shop's customers. */
const cursorSchema = z.object({
  id: z.string(),
  attempt: z.number(),
  polls: z.number(),
  /** The file is read twice: for the parts, and then for the records that they belong to. */
  stage: z.enum(["parts", "records"]),
  offset: z.number(),
});
type Cursor = z.infer<typeof cursorSchema>;

/** A shop whose exports keep failing is read page by page, which is slower and names any missing permission. */
async function start(access: StoreAccess, resource: Resource, attempt: number): Promise<StorePage> {
  const id = attempt <= MAX_EXPORTS ? await startOperation(access, resource) : undefined;
  if (!id) return readChanges(access, resource, { since: null, cursor: null });
  const cursor: Cursor = { id, attempt, polls: 0, stage: resource.connections ? "parts" : "records", offset: 0 };
  return { cursor, waitMs: 1_000 };
}

/** Undefined if the file is gone. */
async function readFile(
  access: StoreAccess,
  resource: Resource,
  shelf: PartShelf,
  { url, fileSize: size, objectCount, rootObjectCount }: Operation & { url: string },
  cursor: Cursor,
): Promise<StorePage | undefined> {
  const exportId = numericIdOf(cursor.id) ?? cursor.id;
  const share = Math.min(MAX_RECORDS / rootObjectCount, MAX_OBJECTS / objectCount);
  const length = cursor.stage === "parts" ? MAX_BYTES : Math.min(Math.ceil(size * share), MAX_BYTES);
  const lines = await readLines(access.egress, { url, size }, cursor.offset, length);
  if (!lines) return undefined;
  const end = lines.at(-1)?.end ?? size;

  if (cursor.stage === "parts") {
    await shelveParts(shelf, exportId, lines);
    return { cursor: end < size ? { ...cursor, offset: end } : { ...cursor, stage: "records", offset: 0 } };
  }
  const all = lines.filter((line) => !isPart(line) && line.text.trim());
  const taken = all.slice(0, MAX_RECORDS).map((line) => ({ node: toNode(line), offset: line.end }));
  const nodes = taken.flatMap(({ node }) => node ?? []);
  await attachParts(shelf, exportId, resource, nodes);
  const entries = taken.flatMap(({ node, offset }) =>
    node ? { id: node.id, cursor: { ...cursor, offset }, read: () => resource.toNews(access, node) } : [],
  );
  const next = all.length > MAX_RECORDS ? (taken.at(-1)?.offset ?? end) : end;
  const page = await collectPage(access, resource, entries, next < size ? { ...cursor, offset: next } : null);
  if (nodes.length < taken.length) page.unreadable?.push(`A line of Shopify's export ${exportId} could not be read.`);
  return page;
}

/** Reads all of a resource through a bulk operation, which Shopify's rate limit does not count. */
export async function readExport(access: StoreAccess, resource: Resource, request: ReadRequest): Promise<StorePage> {
  if (!request.cursor) return start(access, resource, 1);
  const cursor = cursorSchema.safeParse(request.cursor).data;
  if (!cursor) return readChanges(access, resource, request);

  const operation = await findOperation(access, cursor.id);
  if (operation?.status === "CREATED" || operation?.status === "RUNNING")
    return {
      cursor: { ...cursor, polls: cursor.polls + 1 },
      waitMs: Math.min(1_000 * (cursor.polls + 1), MAX_POLL_MS),
    };
  if (operation?.status === "COMPLETED") {
    const { url, rootObjectCount: total } = operation;
    if (!url && total === 0) return { cursor: null, total };
    const page = url && (await readFile(access, resource, request.shelf, { ...operation, url }, cursor));
    if (page) return { ...page, total };
  }
  return start(access, resource, cursor.attempt + 1);
}
