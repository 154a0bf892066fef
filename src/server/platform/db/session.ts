import pg from "pg";

/** Postgres settings, each spelled as `current_setting` reports it. */
export type SessionSettings = Record<string, string>;

/** What the code relies on, and a server, database or role may have another default for. */
const SETTINGS: SessionSettings = {
  TimeZone: "UTC",
  DateStyle: "ISO, MDY",
  IntervalStyle: "postgres",
  client_encoding: "UTF8",
  bytea_output: "hex",
  extra_float_digits: "1",
  standard_conforming_strings: "on",
  default_transaction_isolation: "read committed",
  jit: "off",
};

/** A migration, or the wait for another instance's, may take any time. */
const NO_TIME_LIMITS: SessionSettings = { statement_timeout: "0", lock_timeout: "0" };

const CONNECT_MS = 10_000;

const SHARED_SESSIONS =
  "it is behind a pooler in transaction or statement mode, which shares a session's role, settings and locks among clients. " +
  "Use the pooler's session mode (pool_mode = session in PgBouncer), or connect directly";

/** Settings are made by a query, since poolers refuse or drop those in the startup packet. A second one checks them. */
export async function configureSession(client: pg.ClientBase, extra: SessionSettings): Promise<void> {
  const settings = Object.entries({ ...SETTINGS, ...extra });
  const values = [settings.map(([name]) => name), settings.map(([, value]) => value)];
  const wanted = "unnest($1::text[], $2::text[]) AS wanted (name, value)";
  await client.query(`SELECT set_config(name, value, false) FROM ${wanted}`, values);
  const { rows } = await client.query<{ name: string }>(
    `SELECT name FROM ${wanted} WHERE current_setting(name, true) IS DISTINCT FROM value`,
    values,
  );
  if (rows.length > 0)
    throw new Error(`a connection did not keep its settings (${rows.map(({ name }) => name).join(", ")})`);
}

/** A pooler that has no session to spare lets a client connect, and then leaves its first query unanswered. */
export class NoSessionFree extends Error {
  constructor() {
    super("a connection's first query was not answered. If it is behind a pooler, raise the pool's size");
  }
}

/** The id of the Postgres process that serves the client. */
export async function serverProcessOf(client: pg.ClientBase, waitMs = CONNECT_MS): Promise<number | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>(
    (_resolve, reject) => (timer = setTimeout(() => reject(new NoSessionFree()), waitMs)),
  );
  try {
    return (await Promise.race([client.query<{ id: number }>("SELECT pg_backend_pid() AS id"), late])).rows[0]?.id;
  } finally {
    clearTimeout(timer);
  }
}

async function connect(url: string): Promise<pg.Client> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: CONNECT_MS, keepAlive: true });
  // A lost connection also fails the query in flight, which is where it is reported.
  client.on("error", () => undefined);
  await client.connect();
  return client;
}

/** A connection outside the pools, for a lock or a LISTEN that lasts as long as it does. */
export async function openSession(url: string): Promise<pg.Client> {
  const client = await connect(url);
  try {
    await serverProcessOf(client);
    await configureSession(client, NO_TIME_LIMITS);
    return client;
  } catch (error) {
    await client.end();
    throw error;
  }
}

/**
 * Throws unless each client keeps one Postgres process to itself. Two take uneven turns, which exposes both a pooler
 * that hands out the process used last and one that rotates. It sets nothing, so it leaves nothing in a shared session.
 */
export async function requireOwnSessions(url: string): Promise<void> {
  const clients: pg.Client[] = [];
  const seen = new Map<number | undefined, pg.Client>();
  try {
    for (const turn of [0, 0, 1, 1, 0, 1, 1, 0]) {
      const client = (clients[turn] ??= await connect(url));
      const id = await serverProcessOf(client);
      if ((seen.get(id) ?? client) !== client || seen.set(id, client).size > clients.length)
        throw new Error(SHARED_SESSIONS);
    }
  } finally {
    await Promise.all(clients.map((client) => client.end()));
  }
}
