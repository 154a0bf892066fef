import { z } from "zod";
import type { StoreNews } from "../../snapshots";
import type { StoreAccess } from "../../store-api";

/** A record as Shopify gives it. Once it is whole, each of its connections is a plain list. */
export const nodeSchema = z.looseObject({ id: z.string() });
export type Node = z.infer<typeof nodeSchema>;

/** What to ask for of one type of record. */
export interface Selection {
  /** The type's name, which is also in its ids. */
  type: string;
  fields: string;
  connections?: Record<string, Connection>;
}

interface Connection extends Selection {
  /** How many come with their parent in a page. An export has them all. */
  first: number;
  /** Those after the first are not needed. */
  isSample?: boolean;
}

export interface Resource extends Selection {
  /** The query's field for all of them. */
  root: "products" | "customers" | "orders";
  /** May ask for more. Throws a `ZodError` for a record of the wrong shape. */
  toNews(access: StoreAccess, node: Node): StoreNews | Promise<StoreNews>;
}

const PAGE_INFO = "pageInfo { hasNextPage endCursor }";

export const connectionSchema = z.object({
  nodes: z.array(z.record(z.string(), z.unknown())),
  pageInfo: z.object({ hasNextPage: z.boolean(), endCursor: z.string().nullish() }),
});

export const pageOf = (selection: Selection): string => `{ nodes { ${pagedFields(selection)} } ${PAGE_INFO} }`;

export function pagedFields({ fields, connections = {} }: Selection): string {
  const nested = Object.entries(connections).map(([name, inner]) => `${name}(first: ${inner.first}) ${pageOf(inner)}`);
  return [fields, ...nested].join(" ");
}

export function exportOf({ fields, connections = {} }: Selection): string {
  const nested = Object.entries(connections).map(([name, inner]) => `${name} ${exportOf(inner)}`);
  return `{ edges { node { ${[fields, ...nested].join(" ")} } } }`;
}
