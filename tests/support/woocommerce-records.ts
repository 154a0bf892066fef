/** Records in the shape of WooCommerce's REST API v3. */
export const CATEGORIES = [
  { id: 1, name: "Clothing", parent: 0 },
  { id: 2, name: "Hats &amp; caps", parent: 3 },
  { id: 3, name: "Accessories", parent: 1 },
  { id: 4, name: "Shirts", parent: 1 },
];

export const gmt = (time: Date) => time.toISOString().slice(0, 19);

export const wooProduct = (id, name, categoryId, more = {}) => ({
  id,
  name,
  type: "simple",
  status: "publish",
  parent_id: 0,
  sku: name.toLowerCase(),
  price: "18",
  stock_status: "instock",
  stock_quantity: null,
  categories: CATEGORIES.filter((category) => category.id === categoryId).map(({ id, name }) => ({ id, name })),
  images: [],
  attributes: [],
  variations: [],
  ...more,
});

export const BEANIE = wooProduct(14, "Beanie", 2);
export const SHIRT = wooProduct(13, "Shirt", 4);
export const HOODIE = wooProduct(11, "Hoodie", 1, { type: "variable", variations: [27] });
export const RED_HOODIE = wooProduct(27, "Hoodie - Red", 0, {
  type: "variation",
  parent_id: 11,
  sku: "hoodie-red",
  price: "42",
  attributes: [{ name: "Colour", option: "Red" }],
});

export const wooLine = (product, quantity = 1, more = {}) => ({
  name: product.name,
  sku: product.sku,
  product_id: product.parent_id || product.id,
  variation_id: product.parent_id ? product.id : 0,
  quantity,
  price: Number(product.price),
  subtotal: (product.price * quantity).toFixed(2),
  meta_data: product.attributes.map(({ name, option }) => ({
    key: `pa_${name.toLowerCase()}`,
    value: option.toLowerCase(),
    display_value: option,
  })),
  ...more,
});

/** A guest's order from the block checkout, paid by card at `at`. */
export function wooOrder(
  id,
  at: Date,
  { line_items = [wooLine(BEANIE)], home = "https://shop.example", ...more } = {},
) {
  return {
    id,
    number: String(id),
    order_key: `wc_order_${id}`,
    status: "processing",
    version: "11.0.1",
    created_via: "store-api",
    payment_method: "card",
    payment_url: `${home}/checkout/order-pay/${id}/?pay_for_order=true&key=wc_order_${id}`,
    currency: "GBP",
    total: line_items.reduce((sum, line) => sum + line.price * line.quantity, 0).toFixed(2),
    customer_id: 0,
    date_created_gmt: gmt(at),
    date_modified_gmt: gmt(at),
    date_paid_gmt: gmt(at),
    date_completed_gmt: null,
    billing: { email: `buyer${id}@example.com`, first_name: "Ada", last_name: "", phone: "", country: "GB" },
    line_items,
    coupon_lines: [],
    refunds: [],
    meta_data: [],
    ...more,
  };
}
