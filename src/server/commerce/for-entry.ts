// What only routes, jobs and commands call. Other modules import from index.ts.

export { regroupBuyers } from "./catalogue/regroup-buyers";
export { couponInput } from "./coupons/coupon-input";
export { listCodeMakers } from "./coupons/list-code-makers";
export { saveCoupon } from "./coupons/save-coupon";
export { listOrders } from "./orders/list-orders";
export { listProducts } from "./catalogue/list-products";
export { listReorderIntervals } from "./orders/load-reorder-intervals";
export { STORE_DELIVERY_OUTCOMES } from "./stores/delivery-log";
export { connectStore, receiveApproval } from "./stores/links/connect-store";
export { disconnectStore, readStoreNow } from "./stores/links/manage-link";
export { listDeliveries } from "./stores/list-deliveries";
export { getStore, listStores, listStoreTypes } from "./stores/list-stores";
export { getProduct } from "./catalogue/get-product";
export { productFilterSchema } from "./catalogue/product-query";
export { listProductSales } from "./catalogue/product-sales";
export { MAX_PRODUCTS_AT_ONCE, skuSchema } from "./catalogue/product-schema";
export { joinWaitingList } from "./catalogue/waiting-list";
export { STORE_RESOURCES } from "./stores/store-api";
export { HEALTH_STATUSES } from "./stores/store-health";
