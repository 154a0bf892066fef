import { sealCredentials } from "@/server/commerce/stores/links/store-link";
import { NEW_SYNC } from "@/server/commerce/stores/links/sync-state";
import { inTenant } from "@/server/platform/db/tenant-scope";
import { WOO_KEY, wooCommerceStandIn } from "../woocommerce-stand-in";

let standIn;

export async function populate({ server, shop, ids }) {
  standIn ??= await wooCommerceStandIn(server.clock, { outlivesTest: true });
  const { id } = await shop.post("/connections", { type: "woocommerce", name: "Shop", secret: "secret-for-tests" });
  await fetch(`${server.url}/api/stores/${shop.id}/${id}`, { method: "POST", body: "webhook_id=1" });
  await inTenant(server.app, shop.id, async (scope) => {
    const { tx, now } = scope;
    const sealedSecret = await sealCredentials(scope, id, { ...WOO_KEY, webhookSecret: "another-secret" });
    await tx.storeLink.create({ data: { id, address: standIn.url, sealedSecret, connectedAt: now, sync: NEW_SYNC } });
    await tx.storeState.create({ data: { storeId: id, kind: "checkout", externalId: "1", state: {} } });
    await tx.storePart.create({ data: { storeId: id, parentId: "1", partId: "2", position: 0, value: {} } });
    await tx.checkout.create({ data: { externalId: "1", contactId: ids.contacts, startedAt: now } });
  });
  return { stores: id };
}

export const inputs = () => ({
  "stores.create": { type: "stripe", name: "Payments" },
  "stores.connect": { type: "woocommerce", address: standIn.url, credentials: WOO_KEY },
});
