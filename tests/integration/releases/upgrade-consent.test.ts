import { randomUUID } from "node:crypto";
import { afterAll, beforeAll, expect, test } from "vitest";
import { migrationsFolder } from "@/cli/project-root";
import { migrate } from "@/server/platform/db/migrate";
import { databaseOfRelease, readRelease } from "../../support/releases";
import { SPELLINGS } from "../../support/spellings";
import { query } from "../../support/sql";
import { call } from "../../support/tenant";
import { startTestApp } from "../../support/test-app";

const RELEASE = "20261220090000_speed";
const { shop, tables } = readRelease(`${RELEASE}.json`);
const THEN = "2026-03-01T00:00:00.000Z";
const NO = { emailConsent: "unsubscribed", emailConsentAt: THEN, emailConsentSource: "preference page" };

const contact = (email, more = {}) => ({
  tenantId: shop.id,
  id: randomUUID(),
  email,
  attributes: {},
  tags: [],
  createdAt: THEN,
  emailConsent: "unknown",
  emailConsentExplicit: false,
  smsConsent: "unknown",
  ...more,
});
const spelt = SPELLINGS.map(([given], index) => contact(given, { externalId: `spelling-${index}` }));
const twins = [
  contact("twin@example.org", NO),
  contact("twin@example.org\u200b", { externalId: "twin", firstName: "Twin" }),
];
const mover = contact("new@example.org");
const sent = tables.messages.find(({ status, sealed }) => status === "sent" && !sealed);
const suppression = (address) => ({ tenantId: shop.id, id: randomUUID(), address, cause: "bounce", createdAt: THEN });

let server;
const get = async (route) => (await call(server.url, shop.apiKey, "GET", route)).body;

beforeAll(async () => {
  const old = { id: randomUUID(), to: "old@example.org", contactId: mover.id, providerId: null, unsubscribedAt: THEN };
  const databaseUrl = await databaseOfRelease(RELEASE, {
    ...tables,
    contacts: [...tables.contacts, ...spelt, ...twins, mover],
    messages: [...tables.messages, { ...sent, ...old }],
    suppressions: ["gone@xn--bcher-kva.example", "gone@bücher.example\u200b"].map(suppression),
  });
  await migrate(databaseUrl, migrationsFolder);
  server = await startTestApp({ databaseUrl });
});
afterAll(() => server.close());

test("stored addresses get the spelling that new ones do", async () => {
  const rows = await query(server.databaseUrl, "SELECT id, email FROM contacts");
  expect(spelt.map(({ id }) => rows.find((row) => row.id === id).email)).toEqual(SPELLINGS.map(([, plain]) => plain));
  expect((await get("/suppressions")).items).toMatchObject([{ address: "gone@bücher.example" }]);
});

test("an opt-out in a mail to a former address now holds for the contact", async () => {
  expect(await get(`/contacts/${mover.id}`)).toMatchObject({ emailConsent: "unsubscribed", emailConsentAt: THEN });
  expect((await get(`/contacts/${mover.id}/consent`)).items).toMatchObject([{ address: "old@example.org" }]);
});

test("contacts that turn out to share an address are merged, unless their external ids differ", async () => {
  await server.drain();
  expect((await get("/contacts?email=twin@example.org")).items).toMatchObject([
    { externalId: "twin", firstName: "Twin", emailConsent: "unsubscribed" },
  ]);
  expect((await get(`/contacts/${twins[1].id}/consent`)).items).toMatchObject([
    { source: "preference page", at: THEN },
  ]);
  expect((await get("/contacts?email=anna@bücher.example")).total).toBe(2);
});
