import { randomBytes } from "node:crypto";
import pg from "pg";
import { inject } from "vitest";
import { startInstall } from "../support/install";
import { TEMPLATE_DATABASE, withDatabase } from "../support/sql";

export const VAULT_ENCRYPTION_KEY = Buffer.alloc(32, 1).toString("base64");

/** A copy of the database that a first start leaves, and how to sign in to it. One such start serves the whole run. */
export async function copyDemoDatabase() {
  const server = inject("postgresUrl");
  const client = new pg.Client(server);
  await client.connect();
  try {
    await client.query("SELECT pg_advisory_lock(1); CREATE TABLE IF NOT EXISTS demo_sign_ins (details json)");
    if (!(await client.query("TABLE demo_sign_ins")).rowCount) {
      await client.query(`CREATE DATABASE demo TEMPLATE ${TEMPLATE_DATABASE}`);
      const env = { DATABASE_URL: withDatabase(server, "demo"), VAULT_ENCRYPTION_KEY };
      const first = await startInstall({ args: ["start", "--no-pages"], env });
      await first.stop();
      await client.query("INSERT INTO demo_sign_ins VALUES ($1)", [first.signIns]);
    }
    const name = `test_${randomBytes(8).toString("hex")}`;
    await client.query(`CREATE DATABASE ${name} TEMPLATE demo`);
    return { url: withDatabase(server, name), signIns: (await client.query("TABLE demo_sign_ins")).rows[0].details };
  } finally {
    await client.end();
  }
}
