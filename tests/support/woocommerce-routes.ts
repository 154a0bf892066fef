import { gmt } from "./woocommerce-records";

const MAX_PAGE = 100;
const HIDDEN_STATUSES = ["trash", "checkout-draft"];

export const refusal = (status, code, message = code) => ({ status, json: { code, message, data: { status } } });

function list(records, query, isOrders = false) {
  const { per_page = 10, offset = 0, order = "desc", status = "any", include, modified_after: after, type } = query;
  if (per_page > MAX_PAGE) return refusal(400, "rest_invalid_param");
  // The shop's zone is 8 hours behind UTC.
  const since = after && Date.parse(`${after}${query.dates_are_gmt === "true" ? "Z" : "-08:00"}`);
  const statuses = status.split(",");
  const found = records
    .filter((one) => (statuses.includes("any") ? !HIDDEN_STATUSES.includes(one.status) : statuses.includes(one.status)))
    .filter((one) => !after || Date.parse(`${one.date_modified_gmt}Z`) > since)
    .filter((one) => (!include || include.split(",").includes(String(one.id))) && (!type || one.type === type))
    .sort((a, b) => (order === "asc" ? a.id - b.id : b.id - a.id));
  const page = found.slice(Number(offset), Number(offset) + Number(per_page));
  const isAsked = ([name]) => name !== "secret" && (query._fields?.split(",").includes(name) ?? true);
  return {
    headers: { "x-wp-total": isOrders && page.length === 0 ? 0 : found.length },
    json: page.map((one) => Object.fromEntries(Object.entries(one).filter(isAsked))),
  };
}

function get(shop, path, query) {
  const [, parent, parentId, child] = /^(orders|products)\/(\d+)\/(refunds|variations)$/.exec(path) ?? [];
  const variations = shop.products.filter(({ type }) => type === "variation");
  if (parent) {
    const children = child === "refunds" ? shop.refunds : variations;
    return list(
      children.filter((one) => one.parent_id === Number(parentId)),
      query,
    );
  }
  if (path === "data/currencies/current") return { json: { code: "GBP" } };
  const records = {
    orders: shop.orders,
    products: shop.products.filter(({ type }) => type !== "variation"),
    "products/categories": shop.categories,
    customers: shop.customers,
    webhooks: shop.webhooks,
    ...(!shop.isOld && { refunds: shop.refunds, variations }),
  }[path];
  return records && list(records, query, path === "orders");
}

function createCoupon(shop, { code, date_expires: expires, date_expires_gmt: _ignored, ...coupon }) {
  if (shop.coupons.some((one) => one.code === code.toLowerCase()))
    return { id: 0, error: refusal(400, "woocommerce_rest_coupon_code_already_exists").json };
  const expiresAt = expires && gmt(new Date(expires.endsWith("Z") ? expires : `${expires}-08:00`));
  shop.coupons.push({ ...coupon, id: shop.nextId++, code: code.toLowerCase(), date_expires_gmt: expiresAt });
  return shop.coupons.at(-1);
}

function post(shop, path, { create = [], update = [], delete: gone = [] }) {
  if (create.length + update.length + gone.length > MAX_PAGE)
    return refusal(413, "woocommerce_rest_request_entity_too_large");
  if (path === "coupons/batch") return { json: { create: create.map((coupon) => createCoupon(shop, coupon)) } };
  if (path !== "webhooks/batch") return undefined;
  const made = create.map((webhook) => ({ ...webhook, id: shop.nextId++, failures: 0 }));
  shop.webhooks = [...shop.webhooks.filter(({ id }) => !gone.includes(id)), ...made];
  const changed = update.map((change) =>
    Object.assign(
      shop.webhooks.find(({ id }) => id === change.id),
      change,
    ),
  );
  return { json: { create: made, update: changed } };
}

/** What WooCommerce answers to a request whose key it has accepted. */
export const answerRoute = (shop, method, path, query, body) =>
  (method === "GET" ? get(shop, path, query) : post(shop, path, JSON.parse(body))) ?? refusal(404, "rest_no_route");
