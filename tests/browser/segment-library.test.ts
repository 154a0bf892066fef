import { createServer } from "node:http";
import { build } from "esbuild";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { launchBrowser } from "../support/browser";
import { listenOnLoopback } from "../support/loopback";
import { sharedApp } from "../support/shared-app";
import { query } from "../support/sql";
import { createTenant } from "../support/tenant";

const server = sharedApp();
const browser = await launchBrowser();
afterAll(() => browser.close());

const { outputFiles } = await build({
  stdin: { contents: 'export { AnalyticsBrowser } from "@segment/analytics-next"', resolveDir: import.meta.dirname },
  bundle: true,
  globalName: "segment",
  write: false,
});
const storefront = await listenOnLoopback(
  createServer((request, response) =>
    request.url === "/segment.js"
      ? response.end(outputFiles[0].text)
      : response.writeHead(200, { "content-type": "text/html" }).end('<script src="/segment.js"></script>'),
  ),
);
afterAll(storefront.close);

const BATCHING = {
  integrations: { "Segment.io": { deliveryStrategy: { strategy: "batching", config: { size: 6 } } } },
};

test.each([
  ["one at a time", {}, ["a", "g", "i", "p", "s", "t"]],
  ["in a batch", BATCHING, ["b"]],
])(
  "Segment's browser library sends every kind of event %s, and nothing to any other host",
  async (_how, options, paths) => {
    const shop = await createTenant(server);
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    await page.clock.install();
    // Requests are watched and not intercepted, since interception would answer CORS preflights in the server's place.
    // The browser itself resolves no other host.
    const asked = new Set();
    page.on("request", (request) => asked.add(request.url()));
    await page.goto(storefront.url);

    await page.evaluate(
      async ([settings, options]) => {
        const [analytics] = await globalThis.segment.AnalyticsBrowser.load(settings, options);
        await analytics.page();
        await analytics.screen("Basket");
        await analytics.alias("42");
        await analytics.identify("42", { email: "ada@example.com", firstName: "Ada" });
        await analytics.group("7");
        await analytics.track("Order Completed", { order_id: "1001", total: 12.5 });
      },
      [{ writeKey: shop.writeKey, cdnURL: server.url }, options],
    );
    await expect.poll(() => shop.total("/events?status=pending")).toBe(6);
    // The library would send its metrics every 30 seconds.
    await page.clock.runFor(60_000);
    await server.drain();

    expect(await shop.list("/contacts")).toMatchObject([{ email: "ada@example.com", firstName: "Ada" }]);
    expect([...asked].filter((url) => !url.startsWith(storefront.url)).sort()).toEqual(
      [...paths, `projects/${shop.writeKey}/settings`].map((path) => `${server.url}/v1/${path}`).sort(),
    );
    expect(
      await query(server.databaseUrl, "SELECT id FROM events WHERE strpos(payload::text, $1) > 0", [shop.writeKey]),
    ).toEqual([]);
  },
);
