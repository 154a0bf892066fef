import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import { ADMIN_TOKEN } from "./test-app";

export async function call(url, token, method, path, body?) {
  const response = await fetch(`${url}/api/v1${path}`, {
    method,
    headers: { authorization: `Bearer ${token}` },
    body: body === undefined ? undefined : JSON.stringify(body),
  });
  return { status: response.status, body: await response.json() };
}

/** A new tenant, driven over HTTP as an integrator would. `server.url` is read at each call, so it may change. */
export async function createTenant(server: { url: string }, settings = {}) {
  const created = await call(server.url, ADMIN_TOKEN, "POST", "/admin/tenants", {
    name: "Test shop",
    currency: "GBP",
    requireApproval: false,
    ...settings,
  });
  expect(created).toMatchObject({ status: 200 });
  const { id, apiKey, writeKey } = created.body;

  const request = (method, path, body?) => call(server.url, apiKey, method, path, body);
  const succeed = (method) => async (path, body?) => {
    const answer = await request(method, path, body);
    if (answer.status !== 200)
      throw new Error(`${method} ${path} answered ${answer.status}: ${JSON.stringify(answer.body)}`);
    return answer.body;
  };
  const [get, post, put] = ["GET", "POST", "PUT"].map(succeed);
  const list = async (path) => (await get(`${path}${path.includes("?") ? "&" : "?"}limit=1000`)).items.reverse();

  return {
    id,
    apiKey,
    writeKey,
    request,
    get,
    post,
    put,
    /** Oldest first. */
    list,
    total: async (path) => (await get(`${path}${path.includes("?") ? "&" : "?"}limit=1`)).total,
    subjects: async (status = "sent") => (await list(`/messages?status=${status}`)).map((message) => message.subject),
    runs: async () => Promise.all((await list("/runs")).map((run) => get(`/runs/${run.id}`))),
    async publish(definition, name = "Test flow") {
      const flow = await post("/flows", { name, definition });
      await post(`/flows/${flow.id}/publish`);
      return flow.id;
    },
    async send(...batch) {
      const response = await fetch(`${server.url}/v1/batch`, {
        method: "POST",
        body: JSON.stringify({ writeKey, batch }),
      });
      if (response.status !== 200)
        throw new Error(`The batch was answered ${response.status}: ${await response.text()}`);
      return response.json();
    },
  };
}

export const identify = (userId, traits) => ({ type: "identify", userId, traits });

export const track = (userId, event, properties = {}, more = {}) => ({
  type: "track",
  userId,
  event,
  messageId: randomUUID(),
  context: { traits: { email: `${userId}@example.com` } },
  properties,
  ...more,
});

export const TEA = { sku: "TEA-1", name: "Earl Grey", category: "Tea", price: 10, quantity: 1 };
export const MUG = { sku: "MUG-1", name: "Mug", category: "Kitchen", price: 8, quantity: 1 };

export const purchase = (userId, properties = {}, more = {}) =>
  track(userId, "Order Completed", { order_id: randomUUID(), products: [TEA], ...properties }, more);
