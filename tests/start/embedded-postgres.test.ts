import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { startPostgres } from "@/cli/postgres/start-postgres";
import { newDataDir } from "../support/install";
import { query } from "../support/sql";

const password = "a/b+c=";

function privateFolder() {
  const folder = newDataDir();
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  return folder;
}

async function started(dataDir: string) {
  const postgres = await startPostgres({ dataDir, password });
  onTestFinished(postgres.stop);
  return postgres;
}

test("it is durable, UTF-8, on loopback and behind its password, and its folder stays private", async () => {
  const dataDir = privateFolder();
  const { url } = await started(dataDir);
  const settings = ["fsync", "synchronous_commit", "server_encoding", "listen_addresses"];
  const rows = await query(url, "SELECT current_setting(unnest($1::text[])) AS value", [settings]);
  expect(rows.map((row) => row.value)).toEqual(["on", "on", "UTF8", "127.0.0.1"]);
  expect(await query(url, "SELECT lower('ÉTÉ')")).toEqual([{ lower: "été" }]);

  const guessed = Object.assign(new URL(url), { password: "password" }).href;
  await expect(query(guessed, "SELECT 1")).rejects.toThrow("password authentication failed");
  expect(fs.statSync(dataDir).mode & 0o777).toBe(0o700);
});

test("a server left running on the folder is stopped, and its data kept", async () => {
  const dataDir = privateFolder();
  const orphan = await started(dataDir);
  await query(orphan.url, "CREATE TABLE kept AS SELECT 7 AS n");

  const next = await started(dataDir);
  await orphan.lost;
  expect(await query(next.url, "TABLE kept")).toEqual([{ n: 7 }]);
});

test("a killed server recovers, even when another process has taken its id", async () => {
  const dataDir = privateFolder();
  const killed = await started(dataDir);
  await query(killed.url, "CREATE TABLE kept AS SELECT 7 AS n");
  const pidFile = path.join(dataDir, "postgres/postmaster.pid");
  const recorded = fs.readFileSync(pidFile, "utf8");
  process.kill(Number.parseInt(recorded), "SIGKILL");
  await killed.lost;
  fs.writeFileSync(pidFile, recorded.replace(/^\d+/, String(process.pid)));

  expect(await query((await started(dataDir)).url, "TABLE kept")).toEqual([{ n: 7 }]);
});

test("starting on a copy of the folder leaves the original's server alone", async () => {
  const [dataDir, copy] = [privateFolder(), privateFolder()];
  const original = await started(dataDir);
  await query(original.url, "CHECKPOINT");
  fs.cpSync(dataDir, copy, { recursive: true });
  fs.chmodSync(path.join(copy, "postgres"), 0o700);

  await started(copy);
  expect(await query(original.url, "SELECT 1 AS n")).toEqual([{ n: 1 }]);
});
