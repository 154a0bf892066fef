import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { expect, test } from "vitest";
import { freePort } from "@/cli/free-port";
import { deploy, numbered, onBothDrivers, report, sendUntilAcknowledged, SLOW_POLL } from "../support/deployment";
import { chain, email, node, onPurchase, wait } from "../support/flows";
import { createTenant, purchase } from "../support/tenant";

const flow = chain(onPurchase(), wait(1, "seconds"), email("mail", "{{ order.id }}"));

onBothDrivers((driver) => {
  test("killed outright 20 times while 5,000 purchases flow, every purchase gets exactly one email", async () => {
    const site = await deploy(driver, { requestsPerSecond: 50 });
    const shop = await createTenant(site);
    await shop.publish(flow);
    const orders = numbered(5_000);
    const moments = fc.sample(fc.noBias(fc.integer({ min: 0, max: 1_200 })), { seed: 9, numRuns: 20 });
    const progress = async () =>
      (
        await site.sql(
          `SELECT (SELECT count(*) FROM steps) + (SELECT count(*) FROM messages WHERE status = 'sent') AS done`,
        )
      )[0].done;

    const resumptions = [];
    for (const [round, moment] of moments.entries()) {
      const sending = (async () => {
        for (let start = round * 250; start < (round + 1) * 250; start += 25) {
          await sendUntilAcknowledged(
            shop,
            orders.slice(start, start + 25).map((id) => purchase(id, { order_id: id })),
          );
          await sleep(60);
        }
      })();
      // Every fourth kill is aimed at the worst moment: the provider has the emails, and we do not know it.
      const hold = round % 4 === 3 ? site.resend.holdNext() : undefined;
      await (hold?.arrived ?? sleep(moment));
      await site.app.kill();
      hold?.release();

      const [before, startedAt] = [await progress(), Date.now()];
      await site.startApp();
      await expect.poll(progress, SLOW_POLL).not.toBe(before);
      resumptions.push(Date.now() - startedAt);
      await sending;
    }

    await site.settled();
    report("from a start to resumed work", resumptions);
    expect(site.subjects()).toEqual(orders.toSorted());
    expect(await shop.get("/messages/counts")).toMatchObject({ sent: 5_000, unknown: 0, failed: 0 });
    expect(new Set(site.resend.requests.map(({ idempotencyKey }) => idempotencyKey)).size).toBeLessThan(
      site.resend.requests.length,
    );
  });

  test("two workers share one tenant and are killed in turn: each contact's events keep their order, and mail goes once", async () => {
    const site = await deploy(driver, { requestsPerSecond: 50 });
    await site.app.stop();
    await site.startApp({ flags: ["--no-worker"] });
    const shop = await createTenant(site);
    const counted = node("count", "update-contact", {
      attributes: { seen: "{{ contact.attributes.seen }} {{ order.id }}" },
    });
    await shop.publish(chain(onPurchase(), counted, wait(1, "seconds"), email("mail", "{{ order.id }}")));
    const orders = numbered(4_000);
    const buyerOf = (index) => `buyer${(index * 7) % 900}`;
    // The backlog is there before the workers are, so that both have events to take.
    for (let start = 0; start < orders.length; start += 500)
      await sendUntilAcknowledged(
        shop,
        orders.slice(start, start + 500).map((id, index) => purchase(buyerOf(start + index), { order_id: id })),
      );

    const ports = [await freePort(), await freePort()];
    const startWorker = (index) =>
      site.addInstance(driver === "inngest" ? ["start", "--no-pages"] : ["worker"], { PORT: String(ports[index]) });
    const workers = await Promise.all([0, 1].map(startWorker));
    for (const index of [0, 1, 0, 1]) {
      await sleep(700);
      await workers[index].kill();
      workers[index] = await startWorker(index);
    }

    await site.settled();
    expect(site.subjects()).toEqual(orders.toSorted());
    const seen = await site.sql(`SELECT "externalId", trim(attributes ->> 'seen') AS seen FROM contacts`);
    expect(Object.fromEntries(seen.map(({ externalId, seen }) => [externalId, seen]))).toEqual(
      Object.fromEntries(
        orders
          .slice(0, 900)
          .map((_id, first) => [buyerOf(first), orders.filter((_other, index) => index % 900 === first).join(" ")]),
      ),
    );
  });

  test("asked to stop in mid-send, it records the result first, and its log names no contact and no secret", async () => {
    const site = await deploy(driver);
    const shop = await createTenant(site);
    await shop.publish(flow);
    site.resend.failNext("server-error");
    const hold = site.resend.holdNext();
    await shop.send(purchase("private-person"));
    await hold.arrived;
    const stopping = site.app.stop();
    await expect
      .poll(() =>
        fetch(`${site.url}/api/health`).then(
          () => "open",
          () => "closed",
        ),
      )
      .toBe("closed");
    hold.release();

    expect(await stopping).toBe(0);
    expect(await site.sql("SELECT status FROM messages")).toEqual([{ status: "sent" }]);
    const log = site.app
      .output()
      .split("\n")
      .filter((line) => line.startsWith("{"));
    expect(log.map((line) => JSON.parse(line))).toContainEqual(
      expect.objectContaining({ level: "warn", tenantId: shop.id, result: "uncertain" }),
    );
    for (const hidden of ["private-person", shop.apiKey, shop.writeKey, site.resend.config.apiKey])
      expect(site.app.output()).not.toContain(hidden);
  });
});
