import { optionsOf, type Order, type OrderLine } from "./order-schema";

const FIRST_VERSION_WITH_CHECKOUT_LINKS = 10;

const itemId = (line: OrderLine): string | undefined => line.variation_id ?? line.product_id;

/** A variation that is sold as "any size" is named without the size, and its id alone cannot be put in a basket. */
const needsOptions = (line: OrderLine): boolean => optionsOf(line).some(({ label }) => !line.name?.includes(label));

function addToCart(url: URL, line: OrderLine): void {
  url.searchParams.set("add-to-cart", String(itemId(line)));
  url.searchParams.set("quantity", String(line.quantity));
  for (const { key, value } of optionsOf(line)) url.searchParams.set(`attribute_${key}`, value);
}

/** The page to pay for an order lies one endpoint below the checkout page. */
function checkoutPage(paymentUrl: URL): URL {
  const page = new URL(paymentUrl.pathname.replace(/[^/]+\/\d+\/?$/, ""), paymentUrl);
  const pageId = paymentUrl.searchParams.get("page_id");
  if (pageId) page.searchParams.set("page_id", pageId);
  return page;
}

/**
 * A link that fills a new basket, since the order's own payment link dies when WooCommerce cancels the order. A checkout
 * link takes many products but no options, and `add-to-cart` takes one product with its options.
 */
export function basketLink(order: Order, shopAddress: string | undefined): string | undefined {
  const paymentUrl = URL.parse(order.payment_url ?? "");
  const lines = order.line_items.filter((line) => itemId(line) && line.quantity > 0);
  const [dearest] = lines.toSorted((a, b) => (b.subtotal ?? 0) - (a.subtotal ?? 0));
  if (!paymentUrl?.protocol.startsWith("http") || !dearest) return order.payment_url;

  const hasCheckoutLinks = parseInt(order.version ?? "") >= FIRST_VERSION_WITH_CHECKOUT_LINKS;
  const withOptions = hasCheckoutLinks ? lines.find(needsOptions) : dearest;
  const listed = hasCheckoutLinks ? lines.filter((line) => line !== withOptions) : [];
  const quantities = new Map<string | undefined, number>();
  for (const line of listed) quantities.set(itemId(line), (quantities.get(itemId(line)) ?? 0) + line.quantity);

  let url = checkoutPage(paymentUrl);
  if (listed.length > 0) {
    const home = URL.parse(shopAddress?.replace(/\/?$/, "/") ?? "");
    url = new URL(home?.origin === paymentUrl.origin ? home.pathname : "/", paymentUrl);
    // The path /checkout-link/ stands for this, but only in a shop with pretty permalinks.
    url.searchParams.set("checkout-link", "true");
    url.searchParams.set("products", [...quantities].map((entry) => entry.join(":")).join(","));
    const coupon = order.coupon_lines[0]?.code;
    if (coupon) url.searchParams.set("coupon", coupon);
  }
  if (withOptions) addToCart(url, withOptions);
  return url.href;
}
