import { z } from "zod";
import type { ReadRequest, StoreAccess, StorePage } from "../../store-api";
import { StoreOverwhelmed } from "../../store-request";
import { ask } from "../api/graphql";
import { collectPage } from "./collect-page";
import { withWholeLists } from "./fetch-record";
import { nodeSchema, pagedFields, type Resource } from "./resource";

const PAGE_SIZE = 100;

const cursorSchema = z.object({ size: z.number().default(PAGE_SIZE), after: z.string().nullable().default(null) });

const pageSchema = z.object({
  page: z.object({
    edges: z.array(z.object({ cursor: z.string(), node: nodeSchema })),
    pageInfo: z.object({ hasNextPage: z.boolean() }),
  }),
});

/** In order of their last change, so that a record which changes meanwhile moves to the end and is not missed. */
const queryFor = (resource: Resource): string => `query Changes($first: Int!, $after: String, $filter: String) {
  page: ${resource.root}(first: $first, after: $after, query: $filter, sortKey: UPDATED_AT) {
    edges { cursor node { ${pagedFields(resource)} } }
    pageInfo { hasNextPage }
  }
}`;

export async function readChanges(
  access: StoreAccess,
  resource: Resource,
  { since, cursor }: Pick<ReadRequest, "since" | "cursor">,
): Promise<StorePage> {
  const { size, after } = cursorSchema.parse(cursor ?? {});
  const filter = since && `updated_at:>='${since.toISOString().replace(/\.\d+Z$/, "Z")}'`;
  let answer: z.infer<typeof pageSchema>;
  try {
    answer = await ask(access, queryFor(resource), { first: size, after, filter }, pageSchema);
  } catch (error) {
    if (error instanceof StoreOverwhelmed && size > 1) return { cursor: { size: Math.ceil(size / 4), after } };
    throw error;
  }
  const entries = answer.page.edges.map(({ cursor: position, node }) => ({
    id: node.id,
    cursor: { size, after: position },
    read: async () => resource.toNews(access, await withWholeLists(access, resource, node)),
  }));
  return collectPage(access, resource, entries, (answer.page.pageInfo.hasNextPage && entries.at(-1)?.cursor) || null);
}
