const REFUND_ID_OFFSET = 1e9;
const YEAR_MS = 365 * 86_400_000;

/** A list whose items are made as they are asked for. Item n has the id n, counting from 1. */
const lazily = (length, make) => ({ length, at: (index) => make(index + 1), byId: make });

/**
 * Records for the stand-in, over the year before `now`. Every fourth product has four variants, orders have one to
 * four lines, and one in fifty has a refund.
 */
export function largeShop(sizes: { products: number; customers: number; orders: number }, now: Date) {
  const timeOf = (id, count) => new Date(now.getTime() - YEAR_MS * (1.01 - id / count)).toISOString();
  const person = (id) => ({ id, email: `customer.${id}@example.com`, firstName: `Customer ${id}` });
  const product = (id) => ({
    id,
    title: `Thé № ${id}`,
    at: timeOf(id, sizes.products),
    type: `Type ${id % 20}`,
    collections: [`Shelf ${id % 50}`, "All"],
    variants: (id % 4 ? [undefined] : ["S", "M", "L", "XL"]).map((title, index) => ({
      id: id * 10 + index,
      title,
      sku: `SKU-${id}-${index}`,
      price: 5 + (id % 40),
      stock: id % 30,
    })),
  });
  const order = (id) => {
    const lines = Array.from({ length: 1 + (id % 4) }, (_, index) => {
      const { id: productId, title, variants } = product(1 + ((id * 7 + index * 13) % sizes.products));
      const { id: variantId, sku, price } = variants[id % variants.length];
      return { productId, variantId, sku, title, price, quantity: 1 + index };
    });
    const refund = { id: REFUND_ID_OFFSET + id, amount: lines[0].price, lines: [{ line: 0, quantity: 1 }] };
    return {
      id,
      lines,
      at: timeOf(id, sizes.orders),
      customer: person(1 + ((id * 31) % sizes.customers)),
      parcels: [{ at: timeOf(id, sizes.orders) }],
      ...(id % 50 === 1 && { status: "partially_refunded", refunds: [refund] }),
    };
  };
  return {
    products: lazily(sizes.products, product),
    customers: lazily(sizes.customers, (id) => ({
      ...person(id),
      at: timeOf(id, sizes.customers),
      consent: ["subscribed", "not_subscribed", "subscribed", "unsubscribed"][id % 4],
    })),
    orders: { ...lazily(sizes.orders, order), byRefundId: (id) => order(id - REFUND_ID_OFFSET) },
  };
}
