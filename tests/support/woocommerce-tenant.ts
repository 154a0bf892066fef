import { beforeEach } from "vitest";
import { query } from "./sql";
import { syncStore } from "./store-sync";
import { createTenant } from "./tenant";
import { wooCommerceStandIn } from "./woocommerce-stand-in";

const MINUTE = 60_000;

/** Gives each test a new tenant, and ways to connect it to a stand-in shop and to see what came of that. */
export function wooCommerceTenant(server) {
  const tenant = {
    shop: undefined,
    id: "",
    standIn: (settings?) => wooCommerceStandIn(server.clock, settings),
    ask: (woo, more = {}) =>
      tenant.shop.request("POST", "/stores/connect", {
        type: "woocommerce",
        address: woo.url,
        credentials: woo.key,
        ...more,
      }),
    async connect(woo, more?) {
      const { status, body } = await tenant.ask(woo, more);
      if (status !== 200) throw new Error(JSON.stringify(body));
      tenant.id = body.id;
      const store = await syncStore(server, tenant.shop, body.id);
      server.clock.advance(MINUTE);
      return store;
    },
    async pass(ms = MINUTE) {
      await server.drain(tenant.shop.id);
      server.clock.advance(ms);
      await server.drain(tenant.shop.id);
    },
    nextReading() {
      server.clock.advance(16 * MINUTE);
      return syncStore(server, tenant.shop, tenant.id);
    },
    async rows(select, table) {
      await server.drain(tenant.shop.id);
      return query(
        server.databaseUrl,
        `SELECT ${select} FROM ${table} WHERE "tenantId" = '${tenant.shop.id}' ORDER BY 1`,
      );
    },
    orders: () => tenant.rows(`"externalId" AS id, total::int, refunded::int, cancelled, details`, "orders"),
    events: async () => (await tenant.rows("name", "events")).map(({ name }) => name),
  };
  beforeEach(async () => void (tenant.shop = await createTenant(server)));
  return tenant;
}
