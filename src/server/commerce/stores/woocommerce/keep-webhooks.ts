import { z } from "zod";
import { readKey } from "@/flow/json";
import { listOf, text } from "../payload";
import { type StoreAccess, StoreProblem } from "../store-api";
import { LIST_START, parseReply, type Place, readList } from "./read-list";
import { ShopClient } from "./shop-client";
import { errorCodeOf, KeyRefused } from "./shop-errors";
import { TOPICS } from "./topics";

const MAX_BATCH = 100;
const MAX_PAGES = 20;

const webhookSchema = z.object({ id: z.number(), name: text, status: text, topic: text, delivery_url: text });
const results = listOf(z.unknown());
const batchSchema = z.object({ create: results, update: results });

type Webhook = z.infer<typeof webhookSchema>;

const nameFor = (topic: string): string => `Millrace ${topic}`;

async function findWebhooks(client: ShopClient, url: string): Promise<Webhook[]> {
  const list = { path: "webhooks", noun: "Webhook", schema: webhookSchema };
  const webhooks: Webhook[] = [];
  let place: Place | null = LIST_START;
  for (let pages = 0; place && pages < MAX_PAGES; pages++) {
    const page: { items: Webhook[]; next: Place | null } = await readList(client, list, place);
    webhooks.push(...page.items.filter((webhook) => webhook.delivery_url === url));
    place = page.next;
  }
  if (place) throw new StoreProblem("The shop has too many webhooks for Millrace to find its own among them.");
  return webhooks;
}

/** The API does not say what a key may do, so this sends a batch with nothing in it. */
export async function canWrite(client: ShopClient): Promise<boolean> {
  try {
    await client.post("webhooks/batch", {});
    return true;
  } catch (error) {
    if (error instanceof KeyRefused) return false;
    throw error;
  }
}

export async function keepWebhooks(access: StoreAccess, hooks: { url: string; wereRefused: boolean }): Promise<number> {
  const client = new ShopClient(access);
  const existing = await findWebhooks(client, hooks.url);
  const wanted = (topic: string) => ({
    name: nameFor(topic),
    status: "active",
    secret: access.credentials.webhookSecret,
  });
  const create = TOPICS.filter(({ topic }) => !existing.some((webhook) => webhook.topic === topic)).map(
    ({ topic }) => ({
      ...wanted(topic),
      topic,
      delivery_url: hooks.url,
    }),
  );
  // A secret cannot be read back. One with another name was made by hand, and so has another secret.
  const update = existing
    .filter(({ name, status, topic = "" }) => hooks.wereRefused || status !== "active" || name !== nameFor(topic))
    .slice(0, MAX_BATCH - create.length)
    .map(({ id, topic = "" }) => ({ ...wanted(topic), id }));
  // `check` warns of a key that cannot write, and the periodic reading then does the webhooks' work.
  if (create.length + update.length === 0 || !(await canWrite(client))) return 0;
  const done = parseReply(batchSchema, await client.post("webhooks/batch", { create, update }), "webhooks");
  const [failure] = [...done.create, ...done.update].flatMap((result) => readKey(result, "error") ?? []);
  if (failure)
    throw new StoreProblem(`WooCommerce would not save a webhook (${errorCodeOf(failure) ?? "no reason given"}).`);
  return create.length + update.length;
}

export async function removeWebhooks(access: StoreAccess, url: string): Promise<void> {
  const client = new ShopClient(access);
  const ids = (await findWebhooks(client, url)).map(({ id }) => id);
  if (ids.length > 0) await client.post("webhooks/batch", { delete: ids.slice(0, MAX_BATCH) });
}
