import { createHash, randomUUID } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import type pg from "pg";
import { hideFromDataApi, prepareAppRole } from "./database-roles";
import { openSession, requireOwnSessions } from "./session";

/** The lock, table and checksums are those of `prisma migrate`, so either may be used on one database. */
const PRISMA_LOCK = 72707369;
const HISTORY_TABLE = `
  CREATE TABLE IF NOT EXISTS _prisma_migrations (
    id varchar(36) PRIMARY KEY,
    checksum varchar(64) NOT NULL,
    finished_at timestamptz,
    migration_name varchar(255) NOT NULL,
    logs text,
    rolled_back_at timestamptz,
    started_at timestamptz NOT NULL DEFAULT now(),
    applied_steps_count integer NOT NULL DEFAULT 0
  )`;

interface Migration {
  name: string;
  sql: string;
}

/** Applies the migrations in `folder` that the database lacks, each in one transaction, and returns their names. */
export async function migrate(databaseUrl: string, folder: string): Promise<string[]> {
  await requireOwnSessions(databaseUrl);
  const client = await openSession(databaseUrl);
  try {
    await checkServer(client);
    await client.query("SELECT pg_advisory_lock($1)", [PRISMA_LOCK]);
    await client.query(HISTORY_TABLE);
    const migrations = readMigrations(folder);
    const pending = await pendingMigrations(client, migrations);
    await prepareAppRole(client);
    for (const migration of pending) await apply(client, migration);
    await hideFromDataApi(client, [HISTORY_TABLE, ...migrations.map(({ sql }) => sql)].join("\n"));
    return pending.map(({ name }) => name);
  } finally {
    await client.end();
  }
}

async function checkServer(client: pg.Client): Promise<void> {
  const { rows } = await client.query<{ major: number; encoding: string }>(
    "SELECT current_setting('server_version_num')::int / 10000 AS major, current_setting('server_encoding') AS encoding",
  );
  for (const { major, encoding } of rows) {
    if (major < 15) throw new Error(`Postgres 15 or later is needed, and this is Postgres ${major}`);
    if (encoding !== "UTF8") throw new Error(`its encoding must be UTF8, and is ${encoding}`);
  }
}

function readMigrations(folder: string): Migration[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map((entry) => entry.name)
    .sort()
    .map((name) => ({ name, sql: readFileSync(path.join(folder, name, "migration.sql"), "utf8") }));
}

async function pendingMigrations(client: pg.Client, migrations: Migration[]): Promise<Migration[]> {
  const { rows } = await client.query<{ name: string; checksum: string; finished: boolean }>(
    `SELECT migration_name AS name, checksum, finished_at IS NOT NULL AS finished
     FROM _prisma_migrations WHERE rolled_back_at IS NULL`,
  );
  for (const row of rows) {
    const known = migrations.find(({ name }) => name === row.name);
    if (!known) throw new Error(`it has migration ${row.name}, from a newer Millrace or another application`);
    if (!row.finished) throw new Error(`migration ${row.name} failed earlier; settle it with "prisma migrate resolve"`);
    if (!checksums(known.sql).includes(row.checksum)) {
      throw new Error(`migration ${row.name} was edited after it was applied`);
    }
  }
  return migrations.filter(({ name }) => !rows.some((row) => row.name === name));
}

async function apply(client: pg.Client, { name, sql }: Migration): Promise<void> {
  await client.query("BEGIN");
  await client.query(sql).catch((cause: Error) => {
    throw new Error(`migration ${name} failed and was rolled back: ${cause.message}`, { cause });
  });
  await client.query(
    `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
     VALUES ($1, $2, $3, clock_timestamp(), 1)`,
    [randomUUID(), checksums(sql)[0], name],
  );
  await client.query("COMMIT");
}

/** The file's checksum, followed by its checksums with LF and CRLF line endings, in case git converted them. */
function checksums(sql: string): string[] {
  return [sql, sql.replaceAll("\r\n", "\n"), sql.replace(/\r?\n/g, "\r\n")].map((text) =>
    createHash("sha256").update(text).digest("hex"),
  );
}
