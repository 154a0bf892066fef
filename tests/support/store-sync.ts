/** Does the store's reading to its end, moving the clock over its waits. Stops early if the store has a problem. */
export async function syncStore(server, shop, id) {
  for (let round = 0; round < 10_000; round++) {
    await server.drain(shop.id);
    const store = await shop.get(`/stores/${id}`);
    const isDone = store.link.syncedAt && !store.link.reading && store.health.status !== "importing";
    if (isDone || ["broken", "waiting"].includes(store.health.status)) return store;
    if (/keeps trying/.test(store.health.advice[0] ?? "")) return store;
    server.clock.advance(2_000);
  }
  throw new Error("The store was never read to the end.");
}
