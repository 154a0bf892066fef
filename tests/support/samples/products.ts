import { inTenant } from "@/server/platform/db/tenant-scope";

const SOLD_OUT = { sku: "POT-1", name: "Teapot", price: 30, inStock: false };

export async function populate({ server, shop, ids }) {
  await shop.post("/products", { items: [SOLD_OUT] });
  // Joining through the API would clear the sample row of `name_locks`.
  await inTenant(server.app, shop.id, ({ tx, now }) =>
    tx.productWait.create({ data: { sku: SOLD_OUT.sku, contactId: ids.contacts, askedAt: now, wasSoldOut: true } }),
  );
  return {};
}

export const inputs = () => ({
  "products.save": { items: [{ ...SOLD_OUT, inStock: true }] },
  "products.joinWaitingList": { sku: SOLD_OUT.sku, email: "waiting@example.com" },
});
