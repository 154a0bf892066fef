import type pg from "pg";
import { type App, JOB_NAMES } from "@/server/platform";
import { openSession } from "@/server/platform/db";
import { type JobName, notify } from "@/server/platform/for-entry";
import { runPeriodically } from "../run-periodically";
import { createWakeUpBuffer } from "../wake-up-buffer";

const CHANNEL = "millrace_alarms";
const RECONNECT_MS = 2_000;

/** Forwards wake-ups over Postgres NOTIFY, from a process that runs no jobs to those that do. */
export function wakeUpSender(app: App): { send(job: JobName, tenantId: string): void; stop(): Promise<void> } {
  const pending = createWakeUpBuffer<string>(app.log, async (payloads) => {
    for (const payload of payloads) await notify(app, CHANNEL, payload);
  });
  return { send: (job, tenantId) => pending.add(`${job} ${tenantId}`, `${job} ${tenantId}`), stop: pending.flushed };
}

export function listenForWakeUps(app: App, onWakeUp: (job: JobName, tenantId: string) => void): () => Promise<void> {
  let listener: pg.Client | undefined;
  const stop = runPeriodically(RECONNECT_MS, app.log, "listen for wake-ups", async () => {
    if (listener) return;
    const client = await openSession(app.config.databaseUrl);
    client.on("error", () => void client.end());
    client.on("end", () => (listener = listener === client ? undefined : listener));
    client.on("notification", ({ payload = "" }) => {
      const [name, tenantId] = payload.split(" ");
      const job = JOB_NAMES.find((known) => known === name);
      if (job && tenantId) onWakeUp(job, tenantId);
    });
    await client.query(`LISTEN ${CHANNEL}`);
    listener = client;
  });
  return async () => {
    await stop();
    await listener?.end();
  };
}
