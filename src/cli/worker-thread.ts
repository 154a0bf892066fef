import { getPriority, setPriority } from "node:os";
import { parentPort, workerData } from "node:worker_threads";
import { createApp } from "@/server/entry/create-app";
import { startDriver } from "@/server/entry/drivers/start-driver";
import { buildConfig } from "./build-config";
import type { FromThread, PlainRequest, ThreadCalls, ThreadData, ToThread } from "./thread-messages";

// The entry of a worker thread: an app of its own, with no HTTP server, that runs the background jobs.

const { settings, databaseUrl } = workerData as ThreadData;
const app = await createApp(buildConfig(settings, databaseUrl));

// When the cores are full, requests go first. Only on Linux does each thread have a priority of its own.
const NICENESS = 4;
if (process.platform === "linux" && getPriority() < NICENESS) setPriority(NICENESS);

const calls: ThreadCalls = {
  start: async () => void (await startDriver(app, { works: true })),
  async handleRequest({ url, ...request }) {
    const response =
      (await app.driver?.handleRequest?.(new Request(url, request))) ?? new Response(null, { status: 503 });
    return { status: response.status, headers: [...response.headers], body: await response.arrayBuffer() };
  },
  collectMetrics: () => app.metrics.registry.getMetricsAsJSON(),
  problems: async () => (await app.driver?.problems?.()) ?? [],
  async stop() {
    await app.driver?.stop();
    await app.close();
  },
};

const answer = (message: FromThread): void => parentPort?.postMessage(message);

parentPort?.on("message", (message: ToThread) => {
  if ("wakeUps" in message) {
    for (const [tenantId, wakeUp] of message.wakeUps) app.driver?.wake(tenantId, wakeUp);
    return;
  }
  const { id, name, argument } = message;
  calls[name](argument as PlainRequest).then(
    (result) => answer({ id, result }),
    (error: unknown) => answer({ id, error }),
  );
});
