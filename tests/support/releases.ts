import fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { migrationsFolder, projectRoot } from "@/cli/project-root";
import { migrate } from "@/server/platform/db/migrate";
import { createDatabase } from "./database";
import { query } from "./sql";

// Each file holds the rows that a release wrote for one test tenant, and what its API then answered. It is named after
// the release's last migration.
const RELEASES = path.join(projectRoot, "tests/releases");
export const RELEASE_FILES = fs.readdirSync(RELEASES).filter((name) => name.endsWith(".json"));
export const readRelease = (file) => JSON.parse(fs.readFileSync(path.join(RELEASES, file), "utf8"));

export async function databaseOfRelease(lastMigration, tables) {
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
