import { randomBytes } from "node:crypto";
import fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { migrationsFolder } from "@/cli/project-root";
import { listenForWakeUps, wakeUpSender } from "@/server/entry/drivers/embedded/wake-up-channel";
import { inTenant, migrate } from "@/server/platform/db";
import { createDatabase } from "../../support/database";
import { chain, email, HOUR, onPurchase, wait } from "../../support/flows";
import { PGBOUNCER_BIN, startPgBouncer, startPoolerStandIn } from "../../support/poolers";
import { query } from "../../support/sql";
import { createTenant, purchase } from "../../support/tenant";
import { START_TIME, startTestApp } from "../../support/test-app";

const nameOf = (url) => new URL(url).pathname.slice(1);

async function closedAfter(opening) {
  const opened = await opening;
  onTestFinished(opened.close);
  return opened;
}

/** An empty database whose defaults are all unlike Postgres's own. */
async function unusualDatabase() {
  const url = await createDatabase({ migrated: false });
  const defaults = [
    "timezone = 'Pacific/Chatham'",
    "DateStyle = 'SQL, DMY'",
    "IntervalStyle = sql_standard",
    "bytea_output = escape",
    "extra_float_digits = -10",
    "default_transaction_isolation = serializable",
  ];
  await query(url, defaults.map((setting) => `ALTER DATABASE ${nameOf(url)} SET ${setting}`).join(";"));
  return url;
}

/** A database and its owner, who may grant the app's role and is no superuser, as at a managed host. */
async function managedDatabase(limits = "") {
  const [adminUrl, name] = [await createDatabase({ migrated: false }), `Owner-${randomBytes(4).toString("hex")}`];
  await query(
    adminUrl,
    `CREATE ROLE "${name}" LOGIN CREATEROLE PASSWORD 'secret' ${limits};
     GRANT millrace_app TO "${name}" WITH ADMIN TRUE, SET FALSE, INHERIT FALSE;
     ALTER DATABASE ${nameOf(adminUrl)} OWNER TO "${name}"`,
  );
  return { adminUrl, url: Object.assign(new URL(adminUrl), { username: name, password: "secret" }).href };
}

async function expectMailOnTime(databaseUrl) {
  await migrate(databaseUrl, migrationsFolder);
  const server = await closedAfter(startTestApp({ databaseUrl }));
  const shop = await createTenant(server);
  await shop.publish(chain(onPurchase(), wait(1, "hours"), email("Thanks")));
  await shop.send(purchase("ada"));
  await server.drain();
  server.clock.advance(HOUR - 1);
  await server.drain();
  expect(await shop.subjects()).toEqual([]);
  server.clock.advance(1);
  await server.drain();
  const sentAt = new Date(START_TIME.getTime() + HOUR).toISOString();
  expect(await shop.list("/messages")).toMatchObject([{ subject: "Thanks", sentAt }]);
  // Times that are written and read with the same error would agree, so ask Postgres what it holds.
  const stored = `SELECT extract(epoch FROM "createdAt")::int AS flow, (SELECT extract(epoch FROM "startedAt")::int FROM runs) AS run FROM flows`;
  expect(await query(databaseUrl, stored)).toEqual([{ flow: START_TIME / 1_000, run: START_TIME / 1_000 }]);
  expect(await server.app.db.scoped.$queryRaw`SELECT id FROM contacts`).toEqual([]);
  return server;
}

async function expectBurstServed(databaseUrl) {
  await migrate(databaseUrl, migrationsFolder);
  const server = await closedAfter(startTestApp({ databaseUrl }));
  const shops = [await createTenant(server), await createTenant(server)];
  const busy = ({ id }) => inTenant(server.app, id, ({ tx }) => tx.$executeRaw`SELECT pg_sleep(0.5)`);
  // One tenant keeps a connection all the while, as another asks for six.
  const hold = inTenant(server.app, shops[0].id, async () =>
    Promise.all(Array.from({ length: 6 }, () => busy(shops[1]))),
  );
  expect(await hold).toEqual([1, 1, 1, 1, 1, 1]);
}

describe.each([
  ["a stand-in pooler", startPoolerStandIn, true],
  ["PgBouncer", startPgBouncer, Boolean(PGBOUNCER_BIN)],
])("behind %s", (_name, startPooler, isAvailable) => {
  test.runIf(isAvailable)("session mode migrates, keeps time and row security, and carries wake-ups", async () => {
    const { app } = await expectMailOnTime((await closedAfter(startPooler(await unusualDatabase()))).url);
    const heard = vi.fn();
    onTestFinished(listenForWakeUps(app, heard));
    const sender = wakeUpSender(app);
    await expect
      .poll(() => (sender.send("do-chores", "a-tenant"), heard.mock.lastCall))
      .toEqual(["do-chores", "a-tenant"]);
    await sender.stop();
  });

  test.runIf(isAvailable)("a pool that is smaller than Millrace's slows a burst, and fails none of it", async () => {
    await expectBurstServed((await closedAfter(startPooler(await createDatabase(), { size: 4 }))).url);
  });

  test.runIf(isAvailable).each([{}, { rotates: true }, { size: 1 }])(
    "transaction mode is refused before anything is written or set: %o",
    async (options) => {
      const { url } = await closedAfter(startPooler(await unusualDatabase(), { mode: "transaction", ...options }));
      await expect(migrate(url, migrationsFolder)).rejects.toThrow(
        /transaction or statement mode.*pool_mode = session/,
      );
      const left = "SELECT to_regclass('_prisma_migrations') AS history, current_setting('bytea_output') AS bytea";
      expect(await query(url, left)).toEqual([{ history: null, bytea: "escape" }]);
    },
  );
});

test("neither the database's defaults, the address's options nor Node's time zone move a time", async () => {
  vi.stubEnv("TZ", "America/St_Johns");
  onTestFinished(() => void vi.unstubAllEnvs());
  await expectMailOnTime(`${await unusualDatabase()}?options=-c%20timezone%3DAsia/Tokyo`);
});

test("a role's connection limit slows a burst, and fails none of it", async () => {
  await expectBurstServed((await managedDatabase("CONNECTION LIMIT 4")).url);
});

test("on Supabase, the role is granted by name, so the first migration's own grant is never reached", async () => {
  const folder = fs.mkdtempSync(path.join(tmpdir(), "millrace-migrations-"));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  fs.cpSync(migrationsFolder, folder, { recursive: true });
  const file = path.join(folder, "20261220000000_initial/migration.sql");
  const [before, after] = fs.readFileSync(file, "utf8").split("GRANT millrace_app TO CURRENT_USER");
  fs.writeFileSync(file, `${before}RAISE 'The server crashed'${after}`);

  const { url } = await managedDatabase();
  expect(await migrate(url, folder)).toContain("20261220000000_initial");
  expect(await query(url, "SELECT set_config('role', 'millrace_app', false) AS role")).toEqual([
    { role: "millrace_app" },
  ]);
});

test("on Supabase, the public data API gets none of Millrace's tables, and keeps the operator's own", async () => {
  const { url, adminUrl } = await managedDatabase();
  await query(adminUrl, "CREATE ROLE anon");
  await query(url, "ALTER DEFAULT PRIVILEGES IN SCHEMA public GRANT ALL ON TABLES TO anon; CREATE TABLE blog ()");
  await migrate(url, migrationsFolder);
  const open = `SELECT relname FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relkind IN ('r', 'v', 'p', 'm')
    AND has_table_privilege('anon', oid, 'SELECT, INSERT, UPDATE, DELETE')`;
  expect(await query(url, open)).toEqual([{ relname: "blog" }]);
});
