import fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { migrationsFolder, projectRoot } from "@/cli/project-root";
import { migrate } from "@/server/db/migrate";
import { createDatabase } from "../support/database";
import { DAY } from "../support/flows";
import { query } from "../support/sql";
import { signedHeaders } from "../support/store-sender";
import { call } from "../support/tenant";
import { startTestApp } from "../support/test-app";

// Each file holds the rows that a release wrote for one test tenant, and what its API then answered. It is named after
// the release's last migration.
const RELEASES = path.join(projectRoot, "tests/releases");

async function databaseOfRelease(lastMigration, tables) {
  const url = await createDatabase({ migrated: false });
  const folder = fs.mkdtempSync(path.join(tmpdir(), "millrace-migrations-"));
  for (const name of fs.readdirSync(migrationsFolder).filter((name) => name <= lastMigration))
    fs.cpSync(path.join(migrationsFolder, name), path.join(folder, name), { recursive: true });
  await migrate(url, folder).finally(() => fs.rmSync(folder, { recursive: true }));
  const inserts = Object.entries(tables).map(
    ([table, rows]) =>
      `INSERT INTO ${table} SELECT * FROM jsonb_populate_recordset(NULL::${table}, $rows$${JSON.stringify(rows)}$rows$);`,
  );
  await query(
    url,
    `SET session_replication_role = replica; ${inserts.join("")} SELECT setval('events_seq_seq', max(seq)) FROM events`,
  );
  return url;
}

describe.each(fs.readdirSync(RELEASES))("data stored by the release of %s", (file) => {
  const { shop, tables, answers } = JSON.parse(fs.readFileSync(path.join(RELEASES, file), "utf8"));
  const api = async (method, route, body?) => (await call(server.url, shop.apiKey, method, route, body)).body;
  let server;

  beforeAll(async () => {
    const databaseUrl = await databaseOfRelease(path.basename(file, ".json"), tables);
    await migrate(databaseUrl, migrationsFolder);
    server = await startTestApp({ databaseUrl });
  });
  afterAll(() => server.close());

  test("keeps every row, with every value", async () => {
    for (const [table, rows] of Object.entries(tables)) {
      const now = await query(server.databaseUrl, `SELECT to_jsonb(t) AS row FROM ${table} t`);
      expect(
        now.map(({ row }) => row),
        table,
      ).toEqual(expect.arrayContaining(rows.map((row) => expect.objectContaining(row))));
    }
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
