import type { CheckoutSnapshot, CustomValue, OrderSnapshot } from "../snapshots";
import { basketLink } from "./basket-link";
import type { ShopIds } from "./fields";
import { type RefundDetails, refundsOf } from "./order-refunds";
import { type Order, toLine } from "./order-schema";
import { stagesOf } from "./order-stages";

const CHECKOUTS = ["checkout", "store-api"];

interface Context {
  ids: ShopIds;
  refunds: RefundDetails;
  shopAddress: string | undefined;
}

/** WooCommerce has no checkouts of its own: one is an order that has not been placed. */
export function readOrder(
  order: Order,
  { ids, refunds, shopAddress }: Context,
): { order: OrderSnapshot; checkout?: CheckoutSnapshot } {
  const { billing, status, customer_id: customerId } = order;
  const checkoutId = order.order_key ?? order.id;
  const stages = stagesOf(order);
  const basket = {
    changedAt: order.date_modified_gmt,
    buyer: {
      customerId: customerId && ids.customer(customerId),
      email: billing?.email,
      firstName: billing?.first_name,
      lastName: billing?.last_name,
      phone: billing?.phone,
      country: billing?.country,
    },
    total: order.total,
    currency: order.currency,
    products: order.line_items.map((line) => toLine(line, ids)),
    customValues: order.meta_data.flatMap(({ key, value }): CustomValue[] => (key ? [[key, value]] : [])),
  };
  const isCheckout = stages.placed === undefined && status !== "trash" && CHECKOUTS.includes(order.created_via ?? "");
  return {
    order: {
      ...basket,
      id: ids.prefixed(order.id),
      number: order.number,
      checkoutId,
      status,
      stages,
      refunds: refundsOf(order, refunds, ids),
      source: order.created_via,
      discountCodes: order.coupon_lines.flatMap(({ code }) => code ?? []),
    },
    ...(isCheckout && {
      checkout: {
        ...basket,
        id: checkoutId,
        activeAt: status === "cancelled" ? order.date_created_gmt : undefined,
        url: basketLink(order, shopAddress),
      },
    }),
  };
}
