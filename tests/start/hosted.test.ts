import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { createDatabase } from "../support/database";
import { chain, email, onPurchase } from "../support/flows";
import { launch, startInstall } from "../support/install";
import { listenOnLoopback } from "../support/loopback";
import { PGBOUNCER_BIN, startPgBouncer, startPoolerStandIn } from "../support/poolers";
import { query } from "../support/sql";
import { createTenant, purchase } from "../support/tenant";
import { ADMIN_TOKEN } from "../support/test-app";

const args = ["start", "--no-pages"];
const env = { MILLRACE_DEMO: "0", MILLRACE_ADMIN_TOKEN: ADMIN_TOKEN };

async function pooledDatabase(mode) {
  const url = await createDatabase({ migrated: false });
  const alter = `ALTER DATABASE ${new URL(url).pathname.slice(1)} SET`;
  await query(url, `${alter} timezone = 'Asia/Kathmandu'; ${alter} DateStyle = German`);
  const pooler = await (PGBOUNCER_BIN ? startPgBouncer : startPoolerStandIn)(url, { mode, size: 20 });
  onTestFinished(pooler.close);
  return pooler.url;
}

test("behind a pooler of the default size, in other time zones, five tenants' purchases are all mailed", async () => {
  const DATABASE_URL = await pooledDatabase("session");
  const install = await startInstall({ args, env: { ...env, DATABASE_URL, TZ: "America/Los_Angeles" } });
  onTestFinished(install.stop);
  const startedAt = Date.now();
  const shops = await Promise.all(Array.from({ length: 5 }, () => createTenant(install)));
  for (const shop of shops) await shop.publish(chain(onPurchase(), email("Thanks")));
  const buy = (shop, index) => Promise.all([shop.send(purchase(`person${index}`)), shop.total("/contacts")]);
  await Promise.all(shops.flatMap((shop) => Array.from({ length: 20 }, (_, index) => buy(shop, index))));
  for (const shop of shops) await expect.poll(() => shop.total("/messages?status=sent")).toBe(20);

  const [shop] = shops;
  const sentAt = Date.parse((await shop.list("/messages"))[0].sentAt);
  expect([sentAt >= startedAt, sentAt <= Date.now()]).toEqual([true, true]);
  await shop.send(purchase("old", {}, { timestamp: "2020/01/02 03:04" }));
  expect((await shop.list("/events")).at(-1).occurredAt).toBe("2020-01-02T03:04:00.000Z");
});

test("a pooler in transaction mode is refused with the cause", async () => {
  const install = await launch({ args, env: { ...env, DATABASE_URL: await pooledDatabase("transaction") } });
  expect(await install.exited).toBe(1);
  expect(install.output()).toContain("Cannot use the database in DATABASE_URL: it is behind a pooler in transaction");
});

test("Inngest's refusal reaches the log and the health check from the worker thread", async () => {
  const refusal = JSON.stringify({ error: "Over the plan's concurrency" });
  const inngest = await listenOnLoopback(createServer((_request, response) => response.writeHead(400).end(refusal)));
  onTestFinished(inngest.close);
  const install = await startInstall({
    args,
    env: { ...env, DATABASE_URL: await createDatabase(), INNGEST_DEV: inngest.url },
  });
  onTestFinished(install.stop);
  const problem = "Could not register with Inngest: 400 Over the plan's concurrency";
  await install.waitForOutput(new RegExp(problem));
  expect((await (await fetch(`${install.url}/api/health`)).json()).problems).toContain(problem);
});
