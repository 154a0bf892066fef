import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import RudderAnalytics from "@rudderstack/rudder-sdk-node";
import { expect, test } from "vitest";
import { sharedApp } from "../../support/shared-app";
import { createTenant, track } from "../../support/tenant";

const server = sharedApp();

const basic = (credentials) => ({ authorization: `Basic ${btoa(credentials)}` });
const GZIP = { "content-encoding": "gzip" };
const post = (path, body, headers = {}) => fetch(server.url + path, { method: "POST", headers, body, duplex: "half" });
const failure = async (response) => [response.status, (await response.json()).message];

test("RudderStack's Node library works with its defaults, which compress", async () => {
  const shop = await createTenant(server);
  const client = new RudderAnalytics(shop.writeKey, {
    dataPlaneUrl: server.url,
    logLevel: "error",
    axiosConfig: { proxy: false },
  });
  client.identify({ userId: "42", traits: { email: "ada@example.com", firstName: "Ada" } });
  client.track({ userId: "42", event: "Order Completed", properties: { order_id: "1001", total: 12.5 } });
  client.page({ userId: "42", name: "Home" });
  client.screen({ userId: "42", name: "Basket" });
  client.group({ userId: "42", groupId: "7" });
  client.alias({ userId: "42", previousId: "visitor" });
  await client.flush();
  await expect.poll(() => shop.total("/events?status=pending")).toBe(6);
  await server.drain();
  expect(await shop.list("/contacts")).toMatchObject([{ email: "ada@example.com", firstName: "Ada" }]);
  expect(await shop.total("/events?status=rejected")).toBe(0);
});

// Each row is how that library's source builds its request.
test.each([
  ["Python", "/v1/batch", "body", { gzip: true }],
  ["Go, PHP, and RudderStack's servers", "/v1/batch", "basic", { gzip: true }],
  ["Ruby", "/v1/import", "basic", {}],
  ["Java", "/v1/import/", "basic", {}],
  [".NET", "/v1/import", "basic", { gzip: true, declared: false }],
  ["Android", "/v1/import", "body", { gzip: true, chunked: true }],
  ["Kotlin and C#", "/v1/b", "body", { gzip: true, chunked: true }],
  ["Swift, React Native and Flutter", "/v1/b", "body", {}],
  ["RudderStack's mobile libraries", "/v1/batch", "basic with no colon", { gzip: true }],
  ["RudderStack's beacon", "/beacon/v1/batch", "query", {}],
  ["a proxy that unpacks and keeps the header", "/v1/batch", "basic", { declared: true }],
])("a batch from %s is stored", async (_library, path, keyIn, { gzip = false, declared = gzip, chunked = false }) => {
  const { writeKey, total } = await createTenant(server);
  const json = JSON.stringify({ batch: [track("ada", "Signed Up")], ...(keyIn === "body" && { writeKey }) });
  const bytes = gzip ? gzipSync(json) : json;
  const response = await post(
    keyIn === "query" ? `${path}?writeKey=${writeKey}` : path,
    chunked ? new Blob([bytes]).stream() : bytes,
    {
      origin: "https://shop.example",
      ...(declared && GZIP),
      ...(keyIn.startsWith("basic") && basic(keyIn === "basic" ? `${writeKey}:` : writeKey)),
    },
  );
  expect([response.status, response.headers.get("access-control-allow-origin")]).toEqual([200, "*"]);
  expect(await response.json()).toMatchObject({ success: true, accepted: 1 });
  expect(await total("/events?status=pending")).toBe(1);
});

test("the libraries' settings point here and turn telemetry off, for a write key only", async () => {
  const { writeKey, apiKey } = await createTenant(server);
  const get = (path, headers = {}) =>
    fetch(server.url + path, { headers: { origin: "https://shop.example", ...headers } });

  expect(await (await get(`/v1/projects/${writeKey}/settings`)).json()).toMatchObject({
    integrations: { "Segment.io": { apiKey: writeKey, apiHost: `${new URL(server.url).host}/v1` } },
    metrics: { sampleRate: 0 },
  });
  for (const response of [
    await get("/sourceConfig?p=android", basic(writeKey)),
    await get(`/sourceConfig/?writeKey=${writeKey}`),
  ]) {
    expect(response.headers.get("access-control-allow-origin")).toBe("*");
    expect((await response.json()).source).toMatchObject({
      enabled: true,
      destinations: [],
      config: { statsCollection: { errors: { enabled: false }, metrics: { enabled: false } } },
    });
  }
  const headers = { origin: "https://shop.example", "access-control-request-headers": "authorization" };
  const preflight = await fetch(`${server.url}/sourceConfig/?writeKey=${writeKey}`, { method: "OPTIONS", headers });
  expect(preflight.headers.get("access-control-allow-headers")).toBe("authorization");
  expect(await (await get("/cluster-info")).json()).toEqual({ nodeCount: 1 });

  for (const path of ["/v1/projects/wrong/settings", `/v1/projects/${apiKey}/settings`, "/sourceConfig"])
    expect(await failure(await get(path))).toEqual([401, expect.stringContaining("valid write key")]);
});

test.each([
  ["gzip", gzipSync],
  ["deflate", deflateSync],
  ["br", brotliCompressSync],
])("%s is read up to 5 MB, and a broken stream is named", async (encoding, compress) => {
  const { writeKey } = await createTenant(server);
  const headers = { "content-encoding": encoding, ...basic(`${writeKey}:`) };
  const ofSize = (bytes) => compress(JSON.stringify(track("ada", "Signed Up")).padEnd(bytes));
  expect((await post("/v1/track", ofSize(5_000_000), headers)).status).toBe(200);
  expect(await failure(await post("/v1/track", ofSize(5_000_001), headers))).toEqual([
    413,
    "The body can be 5 MB at most, once decompressed.",
  ]);
  expect(await failure(await post("/v1/track", ofSize(0).subarray(0, 30), headers))).toEqual([
    400,
    expect.stringContaining(`not valid ${encoding}`),
  ]);
});

test("many small gzip members share the one limit, and an unknown encoding is named", async () => {
  const members = Buffer.concat(Array(100).fill(gzipSync(" ".repeat(1_000_000))));
  expect((await post("/v1/batch", members, GZIP)).status).toBe(413);
  expect(await failure(await post("/v1/batch", "(packed)", { "content-encoding": "zstd" }))).toEqual([
    400,
    "Content-Encoding must be gzip, deflate or br, not zstd.",
  ]);
});

test("the REST API takes a compressed body too", async () => {
  const { apiKey, get } = await createTenant(server);
  const response = await post("/api/v1/flows", gzipSync(JSON.stringify({ name: "Packed" })), {
    ...GZIP,
    authorization: `Bearer ${apiKey}`,
  });
  expect(await get(`/flows/${(await response.json()).id}`)).toMatchObject({ name: "Packed" });
});
