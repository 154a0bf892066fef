import type { RequestListener } from "node:http";
import { lockDataFolder } from "./data-folder";
import type { Lifetime } from "./lifetime";
import { listen } from "./listen";
import type { Settings } from "./settings";

export interface StartOptions {
  dev: boolean;
  worker: boolean;
  pages: boolean;
  /** Only a checkout has pages to build. */
  buildPages?(): Promise<void>;
}

const notFound: RequestListener = (_request, response) => {
  response.writeHead(404, { "content-type": "application/json" });
  response.end(JSON.stringify({ message: "Not found. This instance serves only the API." }));
};

export async function start(settings: Settings, options: StartOptions, lifetime: Lifetime): Promise<void> {
  if (!settings.DATABASE_URL) lifetime.onStop(await lockDataFolder(settings.MILLRACE_DATA_DIR));
  const http = await listen(settings.HOST, settings.PORT);
  lifetime.onStop(http.close);
  if (options.pages && !options.dev) await options.buildPages?.();

  // These are slow to load. Importing them here lets a busy port or data folder be reported at once.
  const { openApp } = await import("./open-app");
  const { startDriver } = await import("@/server/entry/drivers/start-driver");
  const { createApiListener } = await import("@/server/entry/http/api-listener");
  const { reportKeyProblems } = await import("./report-key-problems");
  const { setUpOnce } = await import("./set-up-once");

  const app = await openApp(settings, lifetime);
  const { prepareThreadedDriver } = await import("./threaded-driver");
  const beginWork =
    options.worker && settings.MILLRACE_WORKER_THREADS > 0
      ? prepareThreadedDriver(app, settings, lifetime)
      : () => startDriver(app, { works: options.worker });
  await reportKeyProblems(app);
  let pages = notFound;
  if (options.pages) {
    const { servePages } = await import("./serve-pages");
    pages = await servePages(app, { settings, server: http.server, dev: options.dev, lifetime });
  }

  await setUpOnce(app);

  const api = createApiListener(app);
  http.serve((request, response) => api(request, response, () => pages(request, response)));
  const driver = await beginWork();
  lifetime.onStop(() => driver.stop());
  // Registered again so that it runs first: requests in flight still need the driver and the database.
  lifetime.onStop(http.close);
  if (settings.APP_URL.startsWith("https:") && settings.TRUSTED_PROXIES.length === 0)
    console.warn(
      "Warning: TRUSTED_PROXIES is not set, so visitors cannot be told apart and limits by address are off.",
    );
  printReady(settings);
}

function printReady(settings: Settings): void {
  const mail = settings.RESEND_API_KEY ? "is sent through Resend" : "stays in the in-app mailbox";
  const driver = settings.driver === "inngest" ? "Inngest" : "the embedded worker";
  console.log(`\nMillrace is ready at ${settings.APP_URL}\nFlows run on ${driver}, and mail ${mail}.\n`);
}
