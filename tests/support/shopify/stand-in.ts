import { createHmac, randomUUID } from "node:crypto";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { listenOnLoopback } from "../loopback";
import { bulkExports } from "./exports";
import { costOf, operationOf, Refusal, select } from "./graphql";
import { rootFields } from "./root-fields";

export const APP = { clientId: "client-id-for-tests", clientSecret: "client-secret-for-tests" };
export const LASTING_TOKEN = "shpat_for_tests";

const TOKEN_SECONDS = 86_399;
const MAX_WEBHOOK_FAILURES = 8;

const defaults = () => ({
  products: [],
  customers: [],
  orders: [],
  discounts: [],
  webhooks: [],
  scopes: [
    "read_orders",
    "read_all_orders",
    "read_fulfillments",
    "read_products",
    "write_customers",
    "write_discounts",
  ],
  isInstalled: true,
  sharesCustomerData: true,
  /** Names of protected fields that the app may not read. */
  withheld: [],
  /** The allowance of Shopify's standard plans. */
  bucket: 2_000,
  restoreRate: 100,
  maxCost: 1_000,
  exportMs: 1_500,
  failingExports: 0,
  codePolls: 2,
  tokens: new Map(),
  /** Each document with its variables, and the code of the error that it got. */
  requests: [],
  /** May give a status to answer with in Shopify's place. */
  interrupt: (_request) => undefined,
});

function grant(shop, form) {
  if (form.get("grant_type") !== "client_credentials") return [400, { error: "unsupported_grant_type" }];
  if (form.get("client_id") !== APP.clientId || form.get("client_secret") !== APP.clientSecret)
    return [400, { error: "invalid_client" }];
  if (!shop.isInstalled) return [400, { error: "app_not_installed" }];
  const token = randomUUID();
  shop.tokens.set(token, { scopes: [...shop.scopes], expiresAt: shop.now().getTime() + TOKEN_SECONDS * 1_000 });
  return [200, { access_token: token, scope: shop.scopes.join(), expires_in: TOKEN_SECONDS }];
}

function execute(shop, roots, { query, variables }) {
  const operation = operationOf(query);
  const isMutation = operation.operation === "mutation";
  const requested = isMutation ? 10 : costOf(operation, variables);
  const now = shop.now().getTime();
  shop.points = Math.min(
    shop.bucket,
    (shop.points ?? Infinity) + ((now - (shop.filledAt ?? now)) * shop.restoreRate) / 1_000,
  );
  shop.filledAt = now;
  const errors = [];
  const withhold = (name, path) =>
    shop.withheld.includes(name) &&
    errors.push({
      message: `This app is not approved to use the ${name} field.`,
      path: [...path, name],
      extensions: { code: "ACCESS_DENIED" },
    });
  let data, actual;
  try {
    if (requested > shop.maxCost) throw new Refusal(`Query cost is ${requested}`, "MAX_COST_EXCEEDED");
    if (requested > shop.points) throw new Refusal("Throttled", "THROTTLED");
    data = select(roots, operation, { variables, withhold });
    actual = isMutation ? 10 : costOf(operation, variables, data);
    shop.points -= actual;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    errors.push({ message: error.message, extensions: { code: error.code } });
  }
  shop.requests.push({ query, variables, name: operation.name?.value, error: errors[0]?.extensions.code });
  const throttleStatus = {
    maximumAvailable: shop.bucket,
    currentlyAvailable: shop.points,
    restoreRate: shop.restoreRate,
  };
  const cost = { requestedQueryCost: requested, actualQueryCost: actual ?? null, throttleStatus };
  return { data, errors: errors.length ? errors : undefined, extensions: { cost } };
}

function answer(shop, roots, { url, method, headers }, body) {
  if (method === "POST" && url === "/admin/oauth/access_token") return grant(shop, new URLSearchParams(body));
  if (method !== "POST" || url !== "/admin/api/2026-07/graphql.json") return [404, { errors: "Not Found" }];
  const given = headers["x-shopify-access-token"];
  const token = given === LASTING_TOKEN ? { scopes: shop.scopes, expiresAt: Infinity } : shop.tokens.get(given);
  if (!shop.isInstalled || !(token?.expiresAt > shop.now().getTime())) {
    shop.refusedTokens = (shop.refusedTokens ?? 0) + 1;
    return [401, { errors: "Invalid API key or access token" }];
  }
  shop.tokenScopes = token.scopes;
  return [200, execute(shop, roots, JSON.parse(body))];
}

/** Sends a webhook to those who subscribe to it, and deletes a subscription that keeps failing. */
async function notify(shop, topic, payload, secret = APP.clientSecret) {
  const webhook = shop.webhooks.find((candidate) => candidate.topic === topic.replace("/", "_").toUpperCase());
  if (!webhook) return undefined;
  const body = JSON.stringify(payload);
  const headers = {
    "x-shopify-topic": topic,
    "x-shopify-shop-domain": "teapot.myshopify.com",
    "x-shopify-triggered-at": shop.now().toISOString(),
    "x-shopify-hmac-sha256": createHmac("sha256", secret).update(body).digest("base64"),
  };
  const response = await fetch(webhook.uri, { method: "POST", headers, body });
  webhook.failures = response.ok ? 0 : webhook.failures + 1;
  shop.webhooks = shop.webhooks.filter(({ failures }) => failures < MAX_WEBHOOK_FAILURES);
  return { status: response.status, ...(await response.json()) };
}

/** Shopify's Admin API on loopback. A test changes the shop by changing the object that is returned. */
export async function startShopify(now: () => Date, given = {}) {
  const shop = { ...defaults(), ...given, now };
  const exports = bulkExports(shop);
  const roots = rootFields(shop, exports);
  const server = await listenOnLoopback(
    createServer(async (request, response) => {
      const body = await text(request);
      const forced = await shop.interrupt({ url: request.url, headers: request.headers, body });
      const exportId = /^\/exports\/(\d+)/.exec(request.url)?.[1];
      if (exportId && !forced) return exports.serve(Number(exportId), request, response);
      const [status, json] = forced ? [forced, {}] : answer(shop, roots, request, body);
      response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(json));
    }),
  );
  return Object.assign(shop, {
    url: server.url,
    exports: exports.operations,
    notify: (topic, payload, secret?) => notify(shop, topic, payload, secret),
    close: () => server.close().then(exports.close),
  });
}
