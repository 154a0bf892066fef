import pg from "pg";

export const TEMPLATE_DATABASE = "migrated";

/** Runs one statement on a connection of its own and returns the rows. */
export async function query(databaseUrl: string, sql: string, values?: unknown[]) {
  const client = new pg.Client(databaseUrl);
  await client.connect();
  try {
    return (await client.query(sql, values)).rows;
  } finally {
    await client.end();
  }
}

export function withDatabase(serverUrl: string, name: string) {
  return Object.assign(new URL(serverUrl), { pathname: `/${name}` }).href;
}
