import { rmSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { startPostgres } from "@/cli/postgres/start-postgres";
import { deploy, numbered, onBothDrivers, sendUntilAcknowledged, SLOW_POLL } from "../support/deployment";
import { chain, email, node, onPurchase, wait } from "../support/flows";
import { newDataDir } from "../support/install";
import { createTenant, purchase } from "../support/tenant";

const mail = email("mail", "{{ order.id }}");
const buy = (shop, orders) =>
  sendUntilAcknowledged(
    shop,
    orders.map((id) => purchase(id, { order_id: id })),
  );

/** Leaves runs asleep in a delay, with an approval after it. */
async function withRunsAsleep(site, orders) {
  const shop = await createTenant(site);
  await shop.publish(
    chain(onPurchase(), wait(5, "seconds"), node("review", "approval", { title: "Review" }), { approved: mail }),
  );
  await buy(shop, orders);
  await expect.poll(() => shop.total("/runs?status=waiting"), SLOW_POLL).toBe(orders.length);
  return shop;
}

async function approveAll(shop, count) {
  await expect.poll(() => shop.total("/approvals?status=pending"), SLOW_POLL).toBe(count);
  for (const { id } of await shop.list("/approvals?status=pending"))
    await shop.post(`/approvals/${id}/decision`, { approved: true });
}

onBothDrivers((driver) => {
  test("Postgres restarts in mid-send: nothing is acknowledged meanwhile, and nothing is lost or doubled", async () => {
    const options = { dataDir: newDataDir(), password: "password-for-tests" };
    let postgres = await startPostgres(options);
    onTestFinished(() => postgres.stop().then(() => rmSync(options.dataDir, { recursive: true, force: true })));
    const site = await deploy(driver, { databaseUrl: postgres.url });
    const shop = await createTenant(site);
    await shop.publish(chain(onPurchase(), wait(1, "seconds"), mail));

    const hold = site.resend.holdNext();
    await buy(shop, numbered(300));
    await hold.arrived;
    await postgres.stop();
    hold.release();
    await expect(shop.send(purchase("refused"))).rejects.toThrow("503");
    expect((await fetch(`${site.url}/api/health`)).status).toBe(503);

    postgres = await startPostgres({ ...options, port: Number(new URL(postgres.url).port) });
    await buy(shop, numbered(100, 300));
    await site.settled();
    expect(site.subjects()).toEqual(numbered(400).sort());
  });

  test("the provider fails in every way it can, and each contact gets one email or a reason", async () => {
    const site = await deploy(driver, { requestsPerSecond: 10 });
    const shop = await createTenant(site);
    await shop.publish(chain(onPurchase(), mail));
    for (const fault of ["rate-limit", "server-error", "accept-then-drop", "drop", "server-error"])
      site.resend.failNext(fault);
    site.resend.refuse("n7@example.com");
    await buy(shop, numbered(250));
    await site.settled();
    expect(site.subjects()).toEqual(
      numbered(250)
        .filter((id) => id !== "n7")
        .sort(),
    );
    expect(await shop.list("/messages?status=failed")).toMatchObject([{ to: "n7@example.com" }]);

    site.resend.failNext("monthly-quota");
    await buy(shop, ["late"]);
    await expect
      .poll(() => shop.list("/messages?status=held"), SLOW_POLL)
      .toMatchObject([{ reason: expect.stringContaining("monthly quota") }]);
    // The hour until the quota is tried again passes.
    await site.sql(
      `UPDATE channel_problems SET "retryAt" = now(); UPDATE chores SET "dueAt" = now() WHERE name = 'check-channels'`,
    );
    await expect.poll(() => shop.total("/messages?status=sent"), SLOW_POLL).toBe(250);
    expect(site.resend.emails).toHaveLength(250);
  });

  if (driver !== "inngest") return;

  test("while Inngest is down, ingest still accepts and no job runs; afterwards all catches up", async () => {
    const site = await deploy(driver);
    const shop = await withRunsAsleep(site, numbered(5));
    site.inngest.freeze();
    const overdueBy = (seconds) =>
      expect
        .poll(
          async () =>
            (await site.sql(`SELECT count(*) FROM runs WHERE "wakeAt" < now() - interval '${seconds} s'`))[0].count,
          SLOW_POLL,
        )
        .toBe("5");
    // A step that Inngest had already started may still take up new events, so let it end first.
    await overdueBy(1);
    expect(await shop.send(...numbered(5, 5).map((id) => purchase(id, { order_id: id })))).toMatchObject({
      accepted: 5,
    });
    await overdueBy(8);
    expect(await shop.total("/events?status=pending")).toBe(5);

    site.inngest.thaw();
    await approveAll(shop, 10);
    await site.settled();
    expect(site.subjects()).toEqual(numbered(10));
  });

  test("Inngest loses all its state with runs asleep, and again with runs awaiting a decision", async () => {
    const site = await deploy(driver);
    const shop = await withRunsAsleep(site, numbered(5));
    await site.inngest.destroy().then(site.inngest.start);
    await expect.poll(() => shop.total("/approvals?status=pending"), SLOW_POLL).toBe(5);
    await site.inngest.destroy().then(site.inngest.start);
    await approveAll(shop, 5);
    await site.settled();
    expect(site.subjects()).toEqual(numbered(5));
  });

  test("the driver is changed with runs asleep, there and back", async () => {
    const site = await deploy(driver);
    const shop = await withRunsAsleep(site, numbered(5));
    const changeTo = async (on) => {
      await site.app.stop();
      await site.startApp({ on });
      expect(await (await fetch(`${site.url}/api/health`)).json()).toEqual({ status: "ok", driver: on });
    };
    await changeTo("embedded");
    await approveAll(shop, 5);
    await buy(shop, numbered(5, 5));
    await expect.poll(() => shop.total("/runs?nodeId=wait"), SLOW_POLL).toBe(5);
    await changeTo("inngest");
    await approveAll(shop, 5);
    await site.settled();
    expect(site.subjects()).toEqual(numbered(10));
  });
});
