export async function populate({ server, shop }) {
  const { id } = await shop.post("/connections", { type: "woocommerce", name: "Shop", secret: "secret-for-tests" });
  await fetch(`${server.url}/api/stores/${shop.id}/${id}`, { method: "POST", body: "webhook_id=1" });
  return { stores: id };
}

export const inputs = () => ({ "stores.create": { type: "stripe", name: "Payments" } });
