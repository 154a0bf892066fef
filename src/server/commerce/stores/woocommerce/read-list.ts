import { z } from "zod";
import { readKey } from "@/flow/json";
import { StoreProblem } from "../store-api";
import { StoreOverwhelmed } from "../store-request";
import type { Query, ShopClient, ShopReply } from "./shop-client";

const MAX_PAGE_SIZE = 100;
const MIN_PAGE_SIZE = 5;

export const placeSchema = z.object({
  /** Where the last record that was read then stood in the list. */
  offset: z.number().default(0),
  lastId: z.number().nullable().default(null),
  size: z.number().default(MAX_PAGE_SIZE),
});

export type Place = z.infer<typeof placeSchema>;
export const LIST_START: Place = placeSchema.parse({});

export interface ListPage<Item> {
  items: Item[];
  /** Null after the last page. */
  next: Place | null;
  total?: number;
  unreadable: string[];
}

interface List<Schema extends z.ZodObject> {
  path: string;
  /** What a record is called, such as "Order". */
  noun: string;
  schema: Schema;
  query?: Query;
  order?: "asc" | "desc";
}

export const fieldsOf = (schema: z.ZodObject): string => Object.keys(schema.shape).join(",");

export function parseReply<Schema extends z.ZodType>(
  schema: Schema,
  { body }: ShopReply,
  what: string,
): z.infer<Schema> {
  const parsed = schema.safeParse(body);
  if (parsed.success) return parsed.data;
  throw new StoreProblem(`The shop's answer about ${what} is not WooCommerce's. A plugin may be changing it.`, true);
}

export const changedSince = (since: Date | null): Query =>
  since ? { modified_after: since.toISOString().slice(0, 19), dates_are_gmt: "true" } : {};

/** The same place with smaller pages. Throws the error if that is no remedy. */
export function withSmallerPages(place: Place, error: unknown): Place {
  if (!(error instanceof StoreOverwhelmed) || place.size <= MIN_PAGE_SIZE) throw error;
  return { ...place, size: Math.max(MIN_PAGE_SIZE, Math.floor(place.size / 2)) };
}

const idOf = (record: unknown): number => Number(readKey(record, "id"));

/**
 * Reads one page in the order of ids. WooCommerce pages only by position, which shifts as records come and go. So each
 * page begins with the last record of the one before, and if that is not there, reading steps back until it meets it.
 */
export async function readList<Schema extends z.ZodObject>(
  client: ShopClient,
  { path, noun, schema, query, order = "asc" }: List<Schema>,
  place: Place,
): Promise<ListPage<z.infer<Schema>>> {
  const { offset, lastId, size } = place;
  const page: ListPage<z.infer<Schema>> = { items: [], next: null, unreadable: [] };
  let reply: ShopReply;
  try {
    reply = await client.get(path, {
      ...query,
      orderby: "id",
      order,
      offset,
      per_page: size,
      _fields: fieldsOf(schema),
    });
  } catch (error) {
    return { ...page, next: withSmallerPages(place, error) };
  }
  const records = parseReply(z.array(z.unknown()), reply, path);
  const isNew = (record: unknown): boolean =>
    lastId === null || (order === "asc" ? idOf(record) > lastId : idOf(record) < lastId);
  if (offset > 0 && (records.length === 0 || isNew(records[0])))
    return { ...page, next: { ...place, offset: Math.max(0, offset - size + 1) } };

  const fresh = records.filter(isNew);
  for (const record of fresh) {
    const { data, error } = schema.safeParse(record);
    if (data) page.items.push(data);
    else page.unreadable.push(`${noun} ${idOf(record)} has no readable ${error?.issues[0]?.path.join(".")}.`);
  }
  const { total } = reply;
  if (total === undefined ? records.length < size : offset + size >= total) return { ...page, total };
  if (records.length < 2) throw new StoreProblem(`The shop counts more ${path} than it lets this key read.`, true);
  const next = { size, offset: offset + records.length - 1, lastId: fresh.length > 0 ? idOf(fresh.at(-1)) : lastId };
  return { ...page, total, next };
}
