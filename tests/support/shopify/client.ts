import { randomUUID } from "node:crypto";
import { onTestFinished } from "vitest";
import { shopify } from "@/server/commerce/stores/shopify/shopify";
import { StoreBusy } from "@/server/commerce/stores/store-api";
import { manualClock } from "@/server/platform/clock";
import { START_TIME } from "../test-app";
import { APP, startShopify } from "./stand-in";

export const hoursAgo = (hours) => new Date(START_TIME.getTime() - hours * 3_600_000).toISOString();

function shelfInMemory() {
  const kept = new Map();
  const partsOf = (parentId) => [...(kept.get(parentId)?.values() ?? [])].sort((a, b) => a.position - b.position);
  return {
    async put(parts) {
      for (const part of parts) kept.set(part.parentId, (kept.get(part.parentId) ?? new Map()).set(part.partId, part));
    },
    get: async (ids) => new Map(ids.map((id) => [id, structuredClone(partsOf(id).map(({ value }) => value))])),
  };
}

/** A stand-in for one test, and Millrace's client for it with no app around it. */
export async function shopifyClient(given = {}) {
  const clock = manualClock(START_TIME);
  const store = await startShopify(() => clock.now(), given);
  onTestFinished(store.close);
  const access = {
    connectionId: randomUUID(),
    address: store.url,
    credentials: APP,
    settings: {},
    egress: { allowedPrivateHosts: ["127.0.0.1"], resolve: async () => [], signal: new AbortController().signal },
    now: () => clock.now(),
  };

  /** Reads to the end, waiting as long as it is told to. `afterPage` may change the shop, or ask for the page again. */
  async function readAll(resource, since = null, afterPage = (_page) => undefined) {
    const all = { orders: [], customers: [], products: [], unreadable: [] };
    const shelf = shelfInMemory();
    let cursor = null;
    for (let isDone = false; !isDone;) {
      try {
        const page = await shopify.api.read(access, { resource, since, cursor, shelf });
        if ((await afterPage(page)) === "again") continue;
        for (const [kind, list] of Object.entries(all)) list.push(...(page[kind] ?? []));
        clock.advance(page.waitMs ?? 0);
        cursor = JSON.parse(JSON.stringify(page.cursor));
        isDone = !cursor;
      } catch (error) {
        if (!(error instanceof StoreBusy)) throw error;
        clock.advance(error.waitMs);
      }
    }
    return all;
  }
  return { store, clock, access, api: shopify.api, readAll };
}
