import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { migrationsFolder } from "@/cli/project-root";
import { migrate } from "@/server/platform/db/migrate";
import { DAY, HOUR, SECOND } from "../../support/flows";
import { databaseOfRelease, readRelease, RELEASE_FILES } from "../../support/releases";
import { startResendStandIn } from "../../support/resend-stand-in";
import { query } from "../../support/sql";
import { signedHeaders } from "../../support/store-sender";
import { call, identify, track } from "../../support/tenant";
import { startTestApp } from "../../support/test-app";

/** The columns that have since moved to another table. */
const AS_RELEASED = {
  messages: `SELECT *, (SELECT "dueAt" FROM outbox WHERE id = m.id),
    (SELECT id FROM batches WHERE m.id = ANY("messageIds")) AS "batchId" FROM messages m`,
  topic_opt_outs: `SELECT *, at AS "createdAt" FROM address_refusals WHERE "topicId" IS NOT NULL`,
};

/** Today's app on a release's data, for one group of tests. A tenant's own Resend account is the stand-in. */
function upgradedApp(file) {
  const { shop, tables } = readRelease(file);
  const [server, resend] = [{}, {}];
  beforeAll(async () => {
    const databaseUrl = await databaseOfRelease(path.basename(file, ".json"), tables);
    await migrate(databaseUrl, migrationsFolder);
    Object.assign(resend, await startResendStandIn());
    Object.assign(server, await startTestApp({ databaseUrl, resendBaseUrl: resend.url }));
  });
  afterAll(() => Promise.all([server.close(), resend.close()]));
  const api = async (method, route, body?) => (await call(server.url, shop.apiKey, method, route, body)).body;
  return { server, resend, api };
}

describe.each(RELEASE_FILES)("data stored by the release of %s", (file) => {
  const { shop, tables, answers } = readRelease(file);
  const { server, api } = upgradedApp(file);

  test("keeps every row, with every value", async () => {
    for (const [table, rows] of Object.entries(tables)) {
      const now = await query(
        server.databaseUrl,
        `SELECT to_jsonb(t) AS row FROM (${AS_RELEASED[table] ?? `TABLE ${table}`}) t`,
      );
      expect(
        now.map(({ row }) => row),
        table,
      ).toEqual(expect.arrayContaining(rows.map((row) => expect.objectContaining(row))));
    }
  });

  test("gives every stored reason a code, and leaves the tally triggers on", async () => {
    const rows = (sql) => query(server.databaseUrl, sql);
    expect(
      await rows(
        `SELECT reason FROM messages WHERE (reason IS NULL) <> ("reasonCode" IS NULL) OR "reasonCode" = 'other'`,
      ),
    ).toEqual([]);
    expect(await rows(`SELECT tgname FROM pg_trigger WHERE tgenabled = 'D'`)).toEqual([]);
  });

  test("has tallies that equal a recount", async () => {
    const key = `"tenantId", kind, at, "subjectId", "nodeId", variant, state`;
    const sums = () =>
      query(
        server.databaseUrl,
        `SELECT ${key}, sum(count) FROM tallies GROUP BY ${key} HAVING sum(count) <> 0 ORDER BY ${key}`,
      );
    const migrated = await sums();
    await query(server.databaseUrl, "CALL recount_tallies()");
    expect(migrated).toEqual(await sums());
  });

  test.each(Object.keys(answers))("gives the same answer to GET %s", async (route) => {
    expect(await api("GET", route)).toMatchObject(answers[route]);
  });

  test("opens its secrets, and its old links still work", async () => {
    const body = JSON.stringify({ id: 1, email: "new@example.com", total_price: "5.00", currency: "GBP" });
    const headers = signedHeaders("shopify", "orders/paid", body, server.clock.now());
    const delivery = await fetch(`${server.url}/api/stores/${shop.id}/${shop.storeId}`, {
      method: "POST",
      body,
      headers,
    });
    expect(delivery.status).toBe(200);

    const { html } = Object.values(answers).find((answer) => answer.html);
    const click = await fetch(server.url + /\/m\/click\/[\w-]+/.exec(html)[0], { redirect: "manual" });
    expect(click.headers.get("location")).toBe("https://example.com/shop");
  });

  test("carries on its waiting runs, once", async () => {
    const [request] = (await api("GET", "/approvals?status=pending")).items;
    await api("POST", `/approvals/${request.id}/decision`, { approved: true });
    server.clock.advance(3 * DAY);
    await server.drain();
    expect(await api("GET", `/runs/${request.runId}`)).toMatchObject({ status: "completed" });
    const sent = (await api("GET", "/messages?status=sent")).items.filter(({ to }) => to === "sleeper@example.com");
    expect(sent.map(({ subject }) => subject)).toEqual(["Three days on", "Welcome"]);
  });
});

describe("what the release of 20261220090000_speed had encrypted, or had yet to finish", () => {
  const file = "20261220090000_speed.json";
  const { shop, tables, answers, revealed, accepted } = readRelease(file);
  const { server, resend, api } = upgradedApp(file);

  async function send(...batch) {
    const body = JSON.stringify({ writeKey: shop.writeKey, batch });
    expect((await fetch(`${server.url}/v1/batch`, { method: "POST", body })).status).toBe(200);
  }

  /** The emails that the provider takes once this much time has passed, bar the team's digests. */
  async function sentAfter(milliseconds) {
    const before = resend.emails.length;
    server.clock.advance(milliseconds);
    await server.drain();
    return resend.emails
      .slice(before)
      .filter(({ to }) => !tables.users.some(({ email }) => email === to[0]))
      .map(({ to, subject }) => `${to[0].split("@")[0]}: ${subject}`)
      .sort();
  }

  test.each(Object.keys(revealed))("reveals the same to POST %s", async (route) => {
    // A preview's links are made anew, with the port of the server that answers.
    const portless = (answer) => JSON.parse(JSON.stringify(answer).replace(/(?<=127\.0\.0\.1):\d+/g, ""));
    const { body, answer } = revealed[route];
    expect(portless(await api("POST", route, body))).toMatchObject(portless(answer));
  });

  test("carries on its mail and its waits, once", async () => {
    // The provider took this batch, and its answer was lost. It knows a repeat only if the key and the body are the same.
    await fetch(resend.url + accepted.path, {
      method: "POST",
      headers: { authorization: `Bearer ${resend.config.apiKey}`, "idempotency-key": accepted.idempotencyKey },
      body: accepted.body,
    });
    const [taken] = resend.emails;

    expect(await sentAfter(60 * SECOND)).toEqual([
      "limited: Offer",
      "pending: Offer",
      "queued: Card 4111-0003",
      "queued: Offer",
      "retried: Offer",
      "slowed: Offer",
    ]);
    const inFlight = answers["/messages?status=queued"].items.find(({ to }) => to === "accepted@example.com");
    expect(await api("GET", `/messages/${inFlight.id}`)).toMatchObject({ status: "sent", providerId: taken.id });

    await send(track("reviewer", "Reviewed"), track("reviewer", "Reviewed"));
    expect(await sentAfter(0)).toEqual(["reviewer: Thanks for the review"]);

    const [brake] = answers["/brakes"].items;
    await api("POST", `/brakes/${brake.id}/decision`, { action: "release" });
    await api("POST", "/holds/resumed", { action: "release" });
    expect(await sentAfter(0)).toEqual(["braked: Hello Bea", "suspended: Offer"]);

    await send(identify("blank", { firstName: "Bo" }));
    expect(await sentAfter(0)).toEqual([]);
    const blank = answers["/messages?status=held"].items.find(({ to }) => to === "blank@example.com");
    await api("POST", `/messages/${blank.id}/resolution`, { action: "send" });
    expect(await sentAfter(0)).toEqual(["blank: Hello Bo"]);

    expect(await sentAfter(HOUR)).toEqual(["quota: Offer"]);
    expect(await sentAfter(11 * HOUR)).toEqual(["quiet: Offer"]);
    expect(await sentAfter(13 * HOUR)).toEqual([
      "capped: Offer",
      "holder: Reminder for 4111-0002",
      "queued: Reminder for 4111-0003",
    ]);

    for (const { id } of (await api("GET", "/approvals?status=pending")).items)
      await api("POST", `/approvals/${id}/decision`, { approved: true });
    expect(await sentAfter(0)).toEqual(["holder: Card 4111-0002 is checked", "queued: Card 4111-0003 is checked"]);

    expect(await sentAfter(DAY)).toEqual(["silent: How was it?"]);
    expect(await sentAfter(DAY)).toEqual(["accepted: Three days on", "sleeper: Three days on"]);
    expect(await sentAfter(7 * DAY)).toEqual([]);
    // The other email with a blank, and a text that has no provider.
    expect(await api("GET", "/messages/counts")).toMatchObject({ queued: 0, held: 2 });
    expect(await api("GET", "/runs?status=waiting")).toMatchObject({ items: [] });
  });

  test("of the messages that have since gone, only the postponed ones keep their reason", async () => {
    const waited = new Map(
      tables.messages.filter(({ status }) => status !== "sent").map((row) => [row.id, row.reason]),
    );
    const sent = (await api("GET", "/messages?status=sent&limit=100")).items.filter(({ id }) => waited.get(id));
    expect(sent.length).toBeGreaterThan(7);
    const kept = sent.filter(({ reason }) => reason !== null);
    expect(kept.map(({ reason }) => reason).sort()).toEqual([
      "Postponed by quiet hours until 08:00 (Asia/Tokyo).",
      "Postponed by the cap of 2 messages in 1 day.",
    ]);
    const { contactId, flowId } = kept.find(({ to }) => to === "capped@example.com");
    const { occasions } = await api("GET", `/contacts/${contactId}/why?flowId=${flowId}`);
    expect(occasions.map(({ text }) => text).join()).toContain(
      "was postponed by the cap of 2 messages in 1 day and sent",
    );
  });

  test("still knows the address of someone whom it erased", async () => {
    expect(await api("POST", "/privacy/readmit", { address: "erased@example.com" })).toEqual({ readmitted: true });
  });
});
