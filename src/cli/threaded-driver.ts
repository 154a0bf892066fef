import { Worker } from "node:worker_threads";
import type { App } from "@/server/platform";
import type { Driver, WakeUp } from "@/server/platform/for-entry";
import type { Lifetime } from "./lifetime";
import type { Settings } from "./settings";
import type { FromThread, PlainRequest, ThreadCalls, ThreadData, ToThread } from "./thread-messages";

class JobThread {
  private readonly worker: Worker;
  private readonly unanswered = new Map<number, { resolve(result: unknown): void; reject(error: unknown): void }>();
  private calls = 0;

  constructor(workerData: ThreadData, onFailure: (error: unknown) => void) {
    // The server is bundled, and this file is an entry of the bundle.
    this.worker = new Worker(new URL("worker-thread.js", import.meta.url), { workerData });
    this.worker.on("error", onFailure);
    this.worker.on("exit", (code) => {
      const error = new Error(`A worker thread ended with the code ${code}.`);
      for (const { reject } of this.unanswered.values()) reject(error);
      this.calls = -1;
      onFailure(error);
    });
    this.worker.on("message", (answer: FromThread) => {
      const call = this.unanswered.get(answer.id);
      this.unanswered.delete(answer.id);
      if ("error" in answer) call?.reject(answer.error);
      else call?.resolve(answer.result);
    });
  }

  send(message: ToThread): void {
    this.worker.postMessage(message);
  }

  call<Name extends keyof ThreadCalls>(name: Name, argument?: PlainRequest): ReturnType<ThreadCalls[Name]> {
    return new Promise((resolve, reject) => {
      if (this.calls === -1) return reject(new Error("A worker thread has ended."));
      const id = this.calls++;
      this.unanswered.set(id, { resolve, reject });
      this.send({ id, name, argument });
    }) as ReturnType<ThreadCalls[Name]>;
  }

  async stop(): Promise<void> {
    if (this.calls !== -1) await this.call("stop");
    await this.worker.terminate();
  }
}

/**
 * Runs the driver in threads of its own, so that requests never wait behind flows. They begin to load at once, and take
 * work when the returned function is called. If one fails, the process stops.
 */
export function prepareThreadedDriver(app: App, settings: Settings, lifetime: Lifetime): () => Promise<Driver> {
  const data = { settings, databaseUrl: app.config.databaseUrl };
  // Inngest decides which instance works, so a second thread would add nothing but function runs.
  const count = settings.driver === "inngest" ? 1 : settings.MILLRACE_WORKER_THREADS;
  const threads = Array.from({ length: count }, () => new JobThread(data, (error) => void lifetime.fail(error)));

  let wakeUps: [string, WakeUp][] = [];
  const sendWakeUps = (): void => {
    for (const thread of threads) thread.send({ wakeUps });
    wakeUps = [];
  };
  const driver: Driver = {
    wake(tenantId, wakeUp) {
      if (wakeUps.push([tenantId, wakeUp]) === 1) queueMicrotask(sendWakeUps);
    },
    collectMetrics: () => Promise.all(threads.map((thread) => thread.call("collectMetrics"))),
    stop: async () => void (await Promise.all(threads.map((thread) => thread.stop()))),
  };
  const [first] = threads;
  if (first && settings.driver === "inngest") {
    driver.problems = () => first.call("problems");
    driver.handleRequest = async (request) => {
      const { url, method } = request;
      const plain = { url, method, headers: [...request.headers], body: request.body && (await request.arrayBuffer()) };
      const { body, ...response } = await first.call("handleRequest", plain);
      return new Response(body.byteLength > 0 ? body : null, response);
    };
  }

  return async () => {
    app.driver = driver;
    await Promise.all(threads.map((thread) => thread.call("start")));
    return driver;
  };
}
