import { randomBytes } from "node:crypto";
import { rmSync } from "node:fs";
import pg from "pg";
import { Pool } from "undici";
import { startPostgres } from "@/cli/postgres/start-postgres";
import { startInngestServer } from "../tests/support/inngest-server";
import { newDataDir, startInstall } from "../tests/support/install";
import { Meter } from "./meter";
import { type Provider, startProvider } from "./provider";

export interface RigOptions {
  driver?: "embedded" | "inngest";
  /** A folder for the app's CPU profile. */
  profile?: string;
  pages: boolean;
  /** Another checkout, to measure in place of this one. */
  checkout?: string;
}

export interface Tenant {
  tenantId: string;
  api<Answer = { id: string }>(method: Method, path: string, body?: unknown): Promise<Answer>;
  track(path: "batch" | "track", json: string): Promise<void>;
}

/** An install and its first tenant. */
export interface Rig extends Tenant {
  provider: Provider;
  meter: Meter;
  /** Connected as the tables' owner, for seeding and checking. */
  sql: pg.Client;
  /** Each tenant has HTTP connections of its own. */
  addTenant(): Promise<Tenant>;
}

type Method = "GET" | "POST" | "PATCH";

const ADMIN_TOKEN = randomBytes(16).toString("hex");

async function createTenant(http: Pool): Promise<Tenant> {
  const request = async <Answer>(method: Method, path: string, authorization: string, body?: string) => {
    const response = await http.request({ method, path, body, headers: { authorization } });
    const text = await response.body.text();
    if (response.statusCode !== 200) throw new Error(`${method} ${path} answered ${response.statusCode}: ${text}`);
    return JSON.parse(text) as Answer;
  };
  const { id, apiKey, writeKey } = await request<{ id: string; apiKey: string; writeKey: string }>(
    "POST",
    "/api/v1/admin/tenants",
    `Bearer ${ADMIN_TOKEN}`,
    JSON.stringify({ name: "Benchmark", currency: "GBP", requireApproval: false }),
  );
  const basic = `Basic ${Buffer.from(`${writeKey}:`).toString("base64")}`;
  return {
    tenantId: id,
    api: (method, path, body) => request(method, `/api/v1${path}`, `Bearer ${apiKey}`, JSON.stringify(body)),
    track: (path, json) => request("POST", `/v1/${path}`, basic, json),
  };
}

/** Runs `work` against a production install with its own durable Postgres and one tenant, then removes it all. */
export async function withRig<T>(
  { driver, profile, pages, checkout }: RigOptions,
  work: (rig: Rig) => Promise<T>,
): Promise<T> {
  const cleanups: (() => unknown)[] = [];
  try {
    const dataDir = newDataDir();
    cleanups.push(() => rmSync(dataDir, { recursive: true, force: true }));
    const postgres = await startPostgres({ dataDir, password: randomBytes(16).toString("hex") });
    cleanups.push(postgres.stop);
    const provider = await startProvider();
    cleanups.push(provider.close);
    const inngest = driver === "inngest" ? await startInngestServer() : undefined;
    cleanups.push(() => inngest?.destroy());

    const install = await startInstall({
      env: {
        ...provider.env,
        ...inngest?.env,
        DATABASE_URL: postgres.url,
        VAULT_ENCRYPTION_KEY: randomBytes(32).toString("base64"),
        EMAIL_FROM: "shop@example.com",
        MILLRACE_DEMO: "0",
        MILLRACE_ALLOW_PRIVATE_HOSTS: "127.0.0.1",
        MILLRACE_ADMIN_TOKEN: ADMIN_TOKEN,
      },
      checkout,
      args: pages ? ["start"] : ["start", "--no-pages"],
      nodeFlags: profile ? ["--cpu-prof", `--cpu-prof-dir=${profile}`] : [],
    });
    cleanups.push(install.stop);
    const sql = new pg.Client(postgres.url);
    await sql.connect();
    cleanups.push(() => sql.end());

    const addTenant = (): Promise<Tenant> => {
      const http = new Pool(install.url, { connections: 32 });
      cleanups.push(() => http.close());
      return createTenant(http);
    };
    return await work({ ...(await addTenant()), provider, sql, meter: new Meter(install.pid, dataDir), addTenant });
  } finally {
    for (const end of cleanups.reverse()) await end();
  }
}
