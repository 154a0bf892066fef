import { z } from "zod";
import type { StoreAccess } from "../../store-api";
import { ask } from "../api/graphql";
import { connectionSchema, type Node, nodeSchema, pagedFields, pageOf, type Selection } from "./resource";

type Fields = Record<string, unknown>;

const recordSchema = z.object({ node: nodeSchema.nullable() });
const moreSchema = z.object({ node: z.object({ more: connectionSchema }) });

/** Fetches the rest of each of a record's connections, and turns them into lists. */
export async function withWholeLists<Given extends Fields>(
  access: StoreAccess,
  { type, connections = {} }: Selection,
  record: Given,
): Promise<Given> {
  const lists: Fields = {};
  for (const [name, inner] of Object.entries(connections)) {
    const query = `query More($id: ID!, $after: String) {
      node(id: $id) { ... on ${type} { more: ${name}(first: 250, after: $after) ${pageOf(inner)} } }
    }`;
    const items: Fields[] = [];
    let page = connectionSchema.parse(record[name]);
    for (;;) {
      for (const item of page.nodes) items.push(await withWholeLists(access, inner, item));
      if (inner.isSample || !page.pageInfo.hasNextPage) break;
      page = (await ask(access, query, { id: record.id, after: page.pageInfo.endCursor }, moreSchema)).node.more;
    }
    lists[name] = items;
  }
  return { ...record, ...lists };
}

/** Undefined if the shop no longer has it. */
export async function fetchRecord(access: StoreAccess, selection: Selection, id: string): Promise<Node | undefined> {
  const query = `query Record($id: ID!) { node(id: $id) { ... on ${selection.type} { ${pagedFields(selection)} } } }`;
  const { node } = await ask(access, query, { id }, recordSchema);
  return node ? withWholeLists(access, selection, node) : undefined;
}
