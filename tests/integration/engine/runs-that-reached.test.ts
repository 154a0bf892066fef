import { expect, test } from "vitest";
import { chain, DAY, email, node, onPurchase, wait } from "../../support/flows";
import { sharedApp } from "../../support/shared-app";
import { query } from "../../support/sql";
import { createTenant, purchase } from "../../support/tenant";

const server = sharedApp();
const pass = (milliseconds = 0) => (server.clock.advance(milliseconds), server.drain());

/** Pages through each node's runs, one at a time, and compares them and their total with plain SQL. */
async function expectExact(shop, flowId, nodeIds) {
  for (const nodeId of nodeIds)
    for (const [filter, condition] of [
      [`&flowId=${flowId}`, `"flowId" = '${flowId}'`],
      [`&flowId=${flowId}&status=completed`, `"flowId" = '${flowId}' AND status = 'completed'`],
      ["", "true"],
    ]) {
      const expected = await query(
        server.databaseUrl,
        `SELECT id FROM runs WHERE "tenantId" = $1 AND ${condition}
           AND ("nodeId" = $2 OR id IN (SELECT "runId" FROM steps WHERE "nodeId" = $2)) ORDER BY id DESC`,
        [shop.id, nodeId],
      );
      const listed = [];
      let cursor;
      do {
        const page = await shop.get(
          `/runs?reachedNodeId=${nodeId}${filter}&limit=1${cursor ? `&cursor=${cursor}` : ""}`,
        );
        expect(page.total, nodeId + filter).toBe(expected.length);
        listed.push(...page.items.map(({ id }) => ({ id })));
        cursor = page.nextCursor;
      } while (cursor);
      expect(listed, nodeId + filter).toEqual(expected);
    }
}

test("runs that wait, fail, are retried, cancelled, completed or lose their steps are each counted once", async () => {
  const shop = await createTenant(server);
  const subject = "{% if contact.externalId == 'bad' %}{{ 1 | money: 'pounds' }}{% endif %}Hi";
  const flowId = await shop.publish(chain(onPurchase(), email("first", subject), wait(1, "days"), email("last")));
  await shop.publish(chain(onPurchase(), email("first")));
  const check = () => expectExact(shop, flowId, ["start", "first", "wait", "last", "missing"]);
  await shop.send(...["ann", "bob", "cat", "bad"].map((name) => purchase(name)));
  await pass();
  await check();

  await shop.post(`/runs/${(await shop.list("/runs?status=failed"))[0].id}/retry`);
  await shop.post(`/runs/${(await shop.list("/runs?status=waiting"))[0].id}/cancel`);
  await pass(DAY);
  await check();

  await shop.put("/privacy/retention", { eventDays: 30, stepDays: 30, messageBodyDays: 30 });
  await pass(32 * DAY);
  await shop.send(purchase("dan"));
  await pass();
  await pass(DAY);
  expect(await shop.total(`/runs?flowId=${flowId}&reachedNodeId=wait`)).toBe(2);
  expect(await shop.total(`/runs?flowId=${flowId}&reachedNodeId=last`)).toBe(3);
  await check();
});

test("a run that a new version brings back to a node is counted once", async () => {
  const shop = await createTenant(server);
  const pause = node("pause", "delay", { duration: 1, unit: "days" });
  const flowId = await shop.publish(chain(onPurchase(), pause, wait(1, "days")));
  await shop.send(purchase("ann"), purchase("bob"));
  await pass();
  await pass(DAY);
  const { revision } = await shop.get(`/flows/${flowId}`);
  await shop.put(`/flows/${flowId}`, {
    revision,
    name: "Swapped",
    definition: chain(onPurchase(), wait(1, "days"), pause),
  });
  await shop.post(`/flows/${flowId}/publish`, { moveWaiting: true });
  for (const status of ["waiting", "completed"]) {
    await pass(DAY);
    expect(await shop.list("/runs")).toMatchObject([
      { nodeId: "pause", status },
      { nodeId: "pause", status },
    ]);
    await expectExact(shop, flowId, ["start", "pause", "wait"]);
  }
});
