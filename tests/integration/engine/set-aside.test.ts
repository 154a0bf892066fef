import { randomUUID } from "node:crypto";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { recordTouch } from "@/server/delivery/tracking/record-touch";
import { findDueWork } from "@/server/platform/cross-tenant/due-work";
import { inTenant } from "@/server/platform/db/tenant-scope";
import { scheduleChore } from "@/server/platform/jobs/schedule-chore";
import { chain, DAY, email, node, onPurchase, SECOND, wait } from "../../support/flows";
import { startResendStandIn } from "../../support/resend-stand-in";
import { sharedApp } from "../../support/shared-app";
import { query } from "../../support/sql";
import { createTenant, identify, purchase } from "../../support/tenant";

const server = sharedApp({ logLevel: "silent" });
const sql = (text, ...values) => query(server.databaseUrl, text, values);
const PEOPLE = ["ann", "bad", "cat"];
let shop;
beforeEach(async () => void (shop = await createTenant(server)));

/** Makes Postgres throw on the tenant's rows that match, until the returned function is called. */
async function poison(change, table, condition, code = "XX000") {
  const name = `poison_${randomUUID().slice(0, 8)}`;
  await sql(`CREATE FUNCTION ${name}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
    IF NEW."tenantId" = '${shop.id}' AND (${condition}) THEN RAISE 'Private words' USING ERRCODE = '${code}'; END IF; RETURN NEW; END $$`);
  await sql(`CREATE TRIGGER ${name} BEFORE ${change} ON ${table} FOR EACH ROW EXECUTE FUNCTION ${name}()`);
  const cure = () => sql(`DROP FUNCTION IF EXISTS ${name} CASCADE`);
  onTestFinished(cure);
  return cure;
}

/** Lets time pass, and expects that nothing is left due, which a driver would repeat every second. */
async function pass(milliseconds) {
  server.clock.advance(milliseconds);
  await server.drain(shop.id);
  expect((await findDueWork(server.app, server.clock.now())).filter(({ tenantId }) => tenantId === shop.id)).toEqual(
    [],
  );
}
const recipients = async (status = "sent") =>
  (await shop.list(`/messages?status=${status}`)).map(({ to }) => to.split("@")[0]).sort();
const rowsOf = (table) => sql(`SELECT * FROM ${table} WHERE "tenantId" = $1`, shop.id);
const isBad = (column) => `(SELECT "externalId" FROM contacts WHERE id = NEW."${column}") = 'bad'`;
const CAUSE = "The database refused it (error XX000).";

test("an event that throws is set aside with its cause, and takes effect once the fault is mended", async () => {
  await shop.publish(chain(onPurchase(), email("mail")));
  const cure = await poison("INSERT", "contacts", `NEW."externalId" = 'bad'`);
  await shop.send(...PEOPLE.map((name) => purchase(name)));
  await pass(0);
  expect(await recipients()).toEqual(["ann", "cat"]);
  expect(await shop.list("/events?status=pending")).toMatchObject([{ reason: `${CAUSE} It will be tried again.` }]);
  await cure();
  await pass(10 * SECOND);
  expect(await recipients()).toEqual(PEOPLE);
});

test("an event that always throws is tried less and less often, and then rejected", async () => {
  await poison("INSERT", "contacts", "true");
  await shop.send(purchase("bad"));
  await pass(0);
  const waits = [];
  while (await shop.total("/events?status=pending")) {
    waits.push((await rowsOf("set_asides"))[0].retryAt - server.clock.now());
    await pass(waits.at(-1));
  }
  expect(waits.map((milliseconds) => milliseconds / SECOND)).toEqual([10, 40, 160, 640, 2_560, 10_240, 21_600]);
  expect(await shop.list("/events")).toMatchObject([{ status: "rejected", reason: CAUSE }]);
});

test.each([
  ["a delay", () => wait(1, "seconds")],
  ["an outside call", () => node("wait", "save-content", { title: "Title", body: "Body" })],
])("a run that throws after %s fails alone, and can be retried", async (_name, step) => {
  await shop.publish(chain(onPurchase(), step(), email("mail")));
  const cure = await poison("INSERT", "messages", `NEW."to" = 'bad@example.com'`);
  await shop.send(...PEOPLE.map((name) => purchase(name)));
  await pass(0);
  await pass(SECOND);
  expect(await recipients()).toEqual(["ann", "cat"]);
  const [failed] = await shop.list("/runs?status=failed");
  expect(failed.error.message).toBe(CAUSE);
  await cure();
  await shop.post(`/runs/${failed.id}/retry`);
  await pass(0);
  await pass(SECOND);
  expect(await recipients()).toEqual(PEOPLE);
});

test("a message that cannot be made ready fails alone, and can be sent again", async () => {
  const resend = await startResendStandIn();
  server.app.config.resend = resend.config;
  onTestFinished(() => ((server.app.config.resend = undefined), resend.close()));
  await shop.publish(chain(onPurchase(), email("mail", "For {{ contact.externalId }}")));
  const cure = await poison("INSERT", "batches", `NEW.words LIKE '%For bad%'`);
  await shop.send(...PEOPLE.map((name) => purchase(name)));
  await pass(0);
  const [failed] = await shop.list("/messages?status=failed");
  expect(failed).toMatchObject({ to: "bad@example.com", reason: `It could not be made ready to send. ${CAUSE}` });
  await cure();
  await shop.post(`/messages/${failed.id}/resolution`, { action: "send" });
  await pass(0);
  expect(resend.emails.map(({ subject }) => subject)).toEqual(["For ann", "For cat", "For bad"]);
});

test("a segment that throws is set aside and reported, others stay up to date, and it catches up afterwards", async () => {
  const create = async (name) => (await shop.post("/segments", { name, rule: { all: [] } })).id;
  const [broken, healthy] = [await create("Broken"), await create("Healthy")];
  const counts = () => Promise.all([broken, healthy].map(async (id) => (await shop.get(`/segments/${id}`)).count));
  await pass(0);
  const cure = await poison("INSERT", "segment_members", `NEW."segmentId" = '${broken}'`);
  await shop.send(...PEOPLE.map((name) => identify(name, {})));
  await pass(0);
  expect(await counts()).toEqual([0, 3]);
  expect(await rowsOf("notices")).toMatchObject([
    { title: "The segment “Broken” could not be brought up to date", body: expect.stringContaining(CAUSE) },
  ]);
  await cure();
  await pass(10 * SECOND);
  expect(await counts()).toEqual([3, 3]);
});

async function startCampaign(name = "Sale") {
  const segmentId = (await shop.post("/segments", { name, rule: { all: [] } })).id;
  const templateId = (await shop.post("/templates", { name, subject: name, body: "Body" })).id;
  return (await shop.post("/campaigns", { name, segmentId, templateId })).id;
}
const signUp = () =>
  shop.send(...PEOPLE.map((name) => identify(name, { email: `${name}@example.com` }))).then(() => pass(0));

test("a campaign passes over a contact whose values are refused, and says so", async () => {
  await signUp();
  await poison("INSERT", "runs", isBad("contactId"), "22000");
  await startCampaign();
  await pass(0);
  expect(await recipients()).toEqual(["ann", "cat"]);
  expect(await rowsOf("notices")).toMatchObject([{ title: "A contact could not enter “Sale”" }]);
});

test("a campaign that throws is set aside, holds up no other, and goes on where it was", async () => {
  await signUp();
  const flowId = await startCampaign("Broken");
  const cure = await poison("INSERT", "runs", `NEW."flowId" = '${flowId}' AND ${isBad("contactId")}`);
  await startCampaign("Healthy");
  await pass(0);
  expect((await shop.subjects()).sort()).toEqual(["Broken", "Healthy", "Healthy", "Healthy"]);
  expect(await rowsOf("notices")).toMatchObject([{ title: "“Broken” could not start on time" }]);
  await cure();
  await pass(10 * SECOND);
  expect(await recipients()).toEqual(PEOPLE.flatMap((name) => [name, name]));
});

test("an open that throws is not counted, and the others are", async () => {
  await shop.publish(chain(onPurchase(), email("mail")));
  await shop.send(...PEOPLE.map((name) => purchase(name)));
  await pass(0);
  await poison("INSERT", "events", isBad("contactId"));
  for (const { id } of await shop.list("/messages"))
    await inTenant(server.app, shop.id, (scope) => recordTouch(scope, { messageId: id, kind: "open" }));
  await pass(10 * SECOND);
  expect((await shop.list("/messages")).map(({ openedAt }) => openedAt !== null)).toEqual([true, false, true]);
  expect((await rowsOf("touches")).flatMap(({ machine }) => machine ?? [])).toEqual([
    `It could not be classified. ${CAUSE}`,
  ]);
});

test("a chore that throws waits before its next try", async () => {
  const cure = await poison("INSERT", "usage", "NEW.contacts IS NOT NULL");
  await inTenant(server.app, shop.id, (scope) => scheduleChore(scope, "watch-usage"));
  await pass(0);
  await pass(10 * SECOND);
  expect(await rowsOf("set_asides")).toMatchObject([{ job: "do-chores", attempts: 2, cause: CAUSE }]);
  await cure();
  await pass(DAY);
  expect((await rowsOf("usage")).filter(({ contacts }) => contacts !== null)).toHaveLength(1);
});
