import { execFileSync } from "node:child_process";
import { createHmac } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { onTestFinished, vi } from "vitest";
import { listenOnLoopback } from "./loopback";
import { signedHeaders } from "./store-sender";
import { BEANIE, CATEGORIES, gmt, HOODIE, RED_HOODIE, SHIRT } from "./woocommerce-records";
import { answerRoute, refusal } from "./woocommerce-routes";

export const WOO_KEY = { consumerKey: "ck_for_tests", consumerSecret: "cs_for_tests" };

const OAUTH_WINDOW_SECONDS = 900;
const FAILURES_BEFORE_DISABLING = 7;
const UNSEEN = refusal(401, "woocommerce_rest_cannot_view", "Sorry, you cannot list resources.");
const invalid = (message) => refusal(401, "woocommerce_rest_authentication_error", message);
const escape = (value) =>
  encodeURIComponent(value).replace(/[!'()*]/g, (sign) => `%${Buffer.from(sign).toString("hex").toUpperCase()}`);

/** Until the test ends, this process accepts the certificate, which nobody has vouched for. */
function selfSignedCertificate() {
  const folder = mkdtempSync(join(tmpdir(), "millrace-shop-"));
  const options = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=shop -keyout key -out cert";
  execFileSync("openssl", options.split(" "), { cwd: folder, stdio: "ignore" });
  const [key, cert] = ["key", "cert"].map((name) => readFileSync(join(folder, name)));
  rmSync(folder, { recursive: true });
  vi.stubEnv("NODE_TLS_REJECT_UNAUTHORIZED", "0");
  onTestFinished(() => void vi.unstubAllEnvs());
  return { key, cert };
}

function oauthRefusal(shop, method, url: URL, now: Date) {
  const { oauth_signature: signature, ...query } = Object.fromEntries(url.searchParams);
  if (!signature) return UNSEEN;
  if (query.oauth_consumer_key !== shop.key.consumerKey) return invalid("Consumer key is invalid.");
  const pairs = Object.keys(query)
    .sort()
    .map((name) => escape(`${escape(name)}=${escape(query[name])}`));
  const signed = `${method}&${escape(url.origin + url.pathname.replace(/\/$/, ""))}&${pairs.join("%26")}`;
  if (signature !== createHmac("sha256", `${shop.key.consumerSecret}&`).update(signed).digest("base64"))
    return invalid("Invalid signature - provided signature does not match.");
  if (Math.abs(Number(query.oauth_timestamp) - now.getTime() / 1_000) > OAUTH_WINDOW_SECONDS)
    return invalid("Invalid timestamp.");
  if (shop.nonces.has(query.oauth_nonce)) return invalid("Invalid nonce - nonce has already been used.");
  shop.nonces.add(query.oauth_nonce);
}

function basicRefusal(shop, { searchParams }: URL, authorization = "") {
  const [key, secret] = searchParams.has("consumer_key")
    ? [searchParams.get("consumer_key"), searchParams.get("consumer_secret")]
    : Buffer.from(shop.dropsAuthorization ? "" : authorization.slice(6), "base64")
        .toString()
        .split(":");
  if (key !== shop.key.consumerKey) return UNSEEN;
  if (secret !== shop.key.consumerSecret) return invalid("Consumer secret is invalid.");
}

function answer(shop, { method, url: target, headers }, body, now: Date) {
  const url = new URL(target, shop.url);
  const query = Object.fromEntries(url.searchParams);
  const pretty = shop.hasPermalinks && new RegExp(`^${shop.folder}/wp-json(/.*)$`).exec(url.pathname)?.[1];
  const route = pretty || (url.pathname.startsWith(`${shop.folder}/`) && query.rest_route);
  if (!route) return { status: 404 };
  if (route === "/") return { json: { name: "Hats &amp; more", home: shop.url } };
  const path = route.replace("/wc/v3/", "");
  shop.requests.push({ method, path, query });
  const refused = !target.includes("wp-json/wc/")
    ? UNSEEN
    : shop.isTls
      ? basicRefusal(shop, url, headers.authorization)
      : oauthRefusal(shop, method, url, now);
  if (refused) return refused;
  if (method !== "GET" && shop.isReadOnly) return invalid("The API key provided does not have write permissions.");
  return shop.intercept?.(path, query) ?? answerRoute(shop, method, path, query, body);
}

/** A WooCommerce shop on loopback for one test. `intercept(path, query)` can answer a request in its place. */
export async function wooCommerceStandIn(clock, settings = {}) {
  const changedAt = gmt(new Date(clock.now().getTime() - 86_400_000));
  const shop = {
    ...{ key: WOO_KEY, folder: "", hasPermalinks: true, isTls: false, dropsAuthorization: false },
    ...{ isReadOnly: false, isOld: false, intercept: undefined, url: "", nextId: 1_000, nonces: new Set() },
    ...{ orders: [], refunds: [], customers: [], webhooks: [], coupons: [], requests: [], categories: CATEGORIES },
    products: [BEANIE, SHIRT, HOODIE, RED_HOODIE].map((product) => ({ ...product, date_modified_gmt: changedAt })),
    ...settings,

    /** Like WooCommerce, it sends once, and gives up on a webhook that keeps failing. */
    async deliver(topic, record) {
      const body = JSON.stringify(record);
      for (const webhook of shop.webhooks.filter((one) => one.topic === topic && one.status === "active")) {
        const headers = signedHeaders("woocommerce", topic, body, clock.now(), webhook.secret);
        const { ok } = await fetch(webhook.delivery_url, { method: "POST", headers, body });
        webhook.failures = ok ? 0 : webhook.failures + 1;
        if (webhook.failures >= FAILURES_BEFORE_DISABLING) webhook.status = "disabled";
      }
    },

    /** Adds or changes a record without telling anyone. */
    save(kind, change) {
      const record = {
        ...shop[kind].find(({ id }) => id === change.id),
        ...change,
        date_modified_gmt: gmt(clock.now()),
      };
      shop[kind] = [...shop[kind].filter(({ id }) => id !== change.id), record];
      return record;
    },

    tellOrder: (change) => shop.deliver("order.updated", shop.save("orders", change)),

    refund(orderId, amount, lines = []) {
      const id = shop.nextId++;
      const line_items = lines.map((line) => ({ ...line, quantity: -line.quantity, subtotal: `-${line.subtotal}` }));
      shop.refunds.push({ id, parent_id: orderId, date_created_gmt: gmt(clock.now()), line_items });
      const { refunds } = shop.orders.find((order) => order.id === orderId);
      return shop.save("orders", { id: orderId, refunds: [{ id, total: `-${amount.toFixed(2)}` }, ...refunds] });
    },
  };
  async function listener(request, response) {
    const { status = 200, headers, json } = answer(shop, request, await text(request), clock.now());
    response.writeHead(status, { "content-type": json ? "application/json" : "text/html", ...headers });
    response.end(json ? JSON.stringify(json) : "<h1>Not here</h1>");
  }
  const listening = shop.isTls ? createTlsServer(selfSignedCertificate(), listener) : createServer(listener);
  const server = await listenOnLoopback(listening);
  if (shop.outlivesTest) listening.unref();
  else onTestFinished(server.close);
  shop.url = `${shop.isTls ? "https" : "http"}://127.0.0.1:${server.port}${shop.folder}`;
  return shop;
}
