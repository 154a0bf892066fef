import { LRUCache } from "lru-cache";
import { EmailLayout, fillSlots } from "@/flow/text/email-layout";
import type { App } from "@/server/platform";
import type { Message, TenantScope } from "@/server/platform/db";
import { type LinkPlan, makeLinks } from "./link-plan";

export interface StoredLayout {
  id: string;
  body: EmailLayout;
  /** Null if each message's slots include its links. */
  plan: LinkPlan | null;
}

/** A body in full, and for a quick way to encode it, what it was filled in from. */
export interface FilledBody {
  html: string;
  text: string;
  headers: Record<string, string>;
  laidOut: { layout: EmailLayout; values: string[] };
}

export function fillLayout(scope: TenantScope, { body, plan }: StoredLayout, id: string, slots: string[]): FilledBody {
  const values = plan ? slots.concat(makeLinks(scope, plan, id, slots)) : slots;
  const headers: Record<string, string> = {};
  for (const name in plan?.headers) headers[name] = fillSlots(plan.headers[name] ?? "", values, "text");
  const { html, text } = body.fill(values);
  return { html, text, headers, laidOut: { layout: body, values } };
}

/** Layouts never change, so they are cached by tenant and id. */
const caches = new WeakMap<App, LRUCache<string, StoredLayout>>();

async function loadLayouts(
  { app, tx, tenant }: TenantScope,
  ids: Set<string>,
): Promise<Map<string, StoredLayout | undefined>> {
  const cache =
    caches.get(app) ??
    new LRUCache<string, StoredLayout>({
      maxSize: 5_000_000,
      sizeCalculation: ({ body }) => body.html.length + body.text.length + 1,
    });
  caches.set(app, cache);
  const layouts = new Map([...ids].map((id) => [id, cache.get(`${tenant.id}:${id}`)]));
  const missing = [...ids].filter((id) => !layouts.get(id));
  for (const { id, html, text, links } of missing.length
    ? await tx.layout.findMany({ where: { id: { in: missing } } })
    : []) {
    const layout = { id, body: new EmailLayout(html, text), plan: links as LinkPlan | null };
    layouts.set(id, layout);
    cache.set(`${tenant.id}:${id}`, layout);
  }
  return layouts;
}

/** Returns the messages with `html`, `text` and `headers` filled in from their layouts. */
export async function withBodies<Row extends Pick<Message, "id" | "html" | "text" | "headers" | "layoutId" | "slots">>(
  scope: TenantScope,
  messages: Row[],
): Promise<Row[]> {
  const layouts = await loadLayouts(scope, new Set(messages.flatMap(({ layoutId }) => layoutId ?? [])));
  return messages.map((message) => {
    const layout = layouts.get(message.layoutId ?? "");
    if (!layout) return message;
    const { html, text, headers } = fillLayout(scope, layout, message.id, message.slots as string[]);
    return { ...message, html, text, headers: { ...headers, ...(message.headers as object) } };
  });
}
