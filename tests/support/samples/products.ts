const SOLD_OUT = { sku: "POT-1", name: "Teapot", price: 30, inStock: false };

export async function populate({ shop }) {
  await shop.post("/products", { items: [SOLD_OUT] });
  await shop.post("/products/waiting", { sku: SOLD_OUT.sku, email: "a@example.com" });
  return {};
}

export const inputs = () => ({
  "products.save": { items: [{ ...SOLD_OUT, inStock: true }] },
  "products.joinWaitingList": { sku: SOLD_OUT.sku, email: "waiting@example.com" },
});
