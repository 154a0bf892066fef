import { randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { startSilentServer } from "../tests/support/silent-server";
import { createTemplate, publish, publishBenchmarkFlow } from "./benchmark-flow";
import { seededPurchases, toEvent } from "./purchases";
import type { Rig, Tenant } from "./rig";
import { seedContacts } from "./seed-contacts";

/** Sets other tenants up. Their `load` then runs while the first tenant's purchases are timed. */
export type Neighbour = (rig: Rig, share: number) => Promise<{ load(): Promise<void>; end?(): Promise<unknown> }>;

const times = <Item>(count: number, make: (index: number) => Item): Item[] =>
  Array.from({ length: count }, (_, index) => make(index));

const flowOf = (trigger: string, config: object, step: object): object => ({
  nodes: [
    { id: "start", type: trigger, config },
    { id: "step", ...step },
  ],
  edges: [{ source: "start", target: "step" }],
});
const LONG_DELAY = { type: "delay", config: { duration: 30, unit: "days" } };

const send = (tenant: Tenant, event: object): Promise<void> => tenant.track("track", JSON.stringify(event));
const buy = (tenant: Tenant, count: number): Promise<void> =>
  tenant.track("batch", JSON.stringify({ batch: seededPurchases(count, tenant.tenantId).map(toEvent) }));

async function untilProcessed({ sql }: Rig, { tenantId }: Tenant): Promise<void> {
  const pending = `SELECT FROM events WHERE "tenantId" = $1 AND status = 'pending' LIMIT 1`;
  while ((await sql.query(pending, [tenantId])).rowCount) await sleep(200);
}

/** Returns a function that starts the campaign and waits for that many more emails. */
async function prepareCampaign(rig: Rig, tenant: Tenant, rule: object): Promise<(count: number) => Promise<void>> {
  const templateId = await createTemplate(tenant, "{{ contact.externalId }}");
  const { id } = await tenant.api("POST", "/segments", { name: "Audience", rule });
  while ((await tenant.api<{ settling: boolean }>("GET", `/segments/${id}`)).settling) await sleep(200);
  return async (count) => {
    await tenant.api("POST", "/campaigns", { name: "Neighbour", segmentId: id, templateId });
    while (!rig.provider.arrivals.has(`customer-${count}`)) await sleep(200);
  };
}

const hugeOrder: Neighbour = async (rig, share) => {
  const tenant = await rig.addTenant();
  const split = { type: "product-split", config: { branches: [{ id: "tea", categories: ["Tea"] }] } };
  await publish(tenant, {
    nodes: [
      { id: "start", type: "purchase-trigger" },
      { id: "split", ...split },
      { id: "wait", ...LONG_DELAY },
    ],
    edges: [
      { source: "start", target: "split" },
      { source: "split", exit: "tea", target: "wait" },
    ],
  });
  const order = (event: string, quantity: number, more = {}): object => {
    const products = times(5_000 * share, (index) => ({ sku: `S${index}`, category: "Tea", price: 1, quantity }));
    return { event, userId: "trader", properties: { order_id: "1", products, ...more } };
  };
  return {
    async load() {
      await send(tenant, order("Order Completed", 20));
      await Promise.all(times(20, (index) => send(tenant, order("Order Refunded", 1, { refund_id: `R${index}` }))));
      await untilProcessed(rig, tenant);
    },
  };
};

const silentMailServers: Neighbour = async (rig) => {
  const silent = await startSilentServer();
  const tenants = await Promise.all(times(4, rig.addTenant));
  for (const tenant of tenants) {
    const settings = { host: "127.0.0.1", port: silent.port, security: "off", username: "shop", perSecond: 100 };
    const { id } = await tenant.api("POST", "/connections", { type: "smtp", name: "Mail", secret: "secret", settings });
    await tenant.api("PATCH", "/messaging", { email: { connectionId: id, fromAddress: "shop@example.com" } });
    await publishBenchmarkFlow(tenant, { delay: false });
  }
  return { load: async () => void (await Promise.all(tenants.map((tenant) => buy(tenant, 10)))), end: silent.close };
};

const webhooksInCampaign: Neighbour = async (rig, share) => {
  const tenant = await rig.addTenant();
  const count = Math.ceil(20_000 * share);
  await seedContacts({ ...rig, ...tenant }, count);
  await rig.sql.query(`UPDATE tenants SET limits = '{"messagesPerMonth": 1000000}' WHERE id = $1`, [tenant.tenantId]);
  const campaign = await prepareCampaign(rig, tenant, { field: "email", op: "set" });
  const flowId = await publish(tenant, flowOf("webhook-trigger", { emailPath: "body.email" }, LONG_DELAY));
  const { triggers } = await tenant.api<{ triggers: { webhookUrl: string }[] }>("GET", `/flows/${flowId}/triggers`);
  const call = async (index: number): Promise<void> => {
    await sleep(1_000);
    const body = JSON.stringify({ email: `caller.${index}@example.com` });
    const response = await fetch(triggers[0]?.webhookUrl ?? "", { method: "POST", body });
    if (!response.ok) throw new Error(`A webhook answered ${response.status}: ${await response.text()}`);
  };
  return { load: async () => void (await Promise.all([campaign(count), ...times(100, call)])) };
};

const poisonedRows: Neighbour = async (rig) => {
  const tenant = await rig.addTenant();
  await publishBenchmarkFlow(tenant);
  await rig.sql.query(
    `CREATE FUNCTION poison() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RAISE 'Poisoned' USING ERRCODE = 'XX000'; END $$;
     CREATE TRIGGER poison BEFORE INSERT ON orders FOR EACH ROW WHEN (NEW."tenantId" = '${tenant.tenantId}') EXECUTE FUNCTION poison()`,
  );
  return { load: () => buy(tenant, 500) };
};

const largeEvents: Neighbour = async (rig, share) => {
  const tenant = await rig.addTenant();
  await publish(tenant, flowOf("event-trigger", { event: "Large" }, LONG_DELAY));
  const properties = { filler: randomBytes(740_000).toString("base64") };
  const queue = times(500 * share, (index) => ({ event: "Large", userId: `customer-${index}`, properties })).values();
  const connection = async (): Promise<void> => {
    for (const event of queue) await send(tenant, event);
  };
  return { load: () => Promise.all(times(4, connection)).then(() => untilProcessed(rig, tenant)) };
};

const fewOfMany: Neighbour = async (rig, share) => {
  const tenant = await rig.addTenant();
  await seedContacts({ ...rig, ...tenant }, Math.ceil(1_000_000 * share));
  const any = times(10, (index) => ({ field: "email", op: "eq", value: `customer.${index + 1}@example.com` }));
  const campaign = await prepareCampaign(rig, tenant, { any });
  return {
    async load() {
      await publish(tenant, flowOf("date-trigger", { attribute: "birthday", yearly: true }, LONG_DELAY));
      await rig.sql.query(`UPDATE triggers SET "dueAt" = now() WHERE "tenantId" = $1`, [tenant.tenantId]);
      await campaign(any.length);
    },
  };
};

export const NEIGHBOURS: Record<string, Neighbour> = {
  "an order of 5,000 lines, and 20 refunds": hugeOrder,
  "four mail servers that never answer": silentMailServers,
  "100 webhooks in a campaign with a monthly limit": webhooksInCampaign,
  "500 events that throw": poisonedRows,
  "500 events of 1 MB": largeEvents,
  "a campaign to 10 of a million, and a date trigger": fewOfMany,
};
