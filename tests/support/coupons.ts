import { inTenant } from "@/server/platform/db";
import { email } from "./flows";
import { createTenant } from "./tenant";

export const CODE = "{{ coupons.spring }}";
export const SAMPLE = /SAMPLE-[A-Z0-9]{8}/;

export const codes = (count, from = 1) => Array.from({ length: count }, (_, index) => `Spring-${from + index}`);
/** An email whose subject is its code. */
export const offer = (id = "offer", config = {}) => email(id, CODE, { body: `Use ${CODE} today.`, ...config });

/** A tenant with the pool `spring`. */
export async function shopWithPool(server, count, settings = {}) {
  const shop = await createTenant(server, settings);
  const { id } = await shop.post("/coupons", { key: "spring", codes: codes(count) });
  return { ...shop, couponId: id, coupon: () => shop.get(`/coupons/${id}`) };
}

export const noticesOf = async (server, shop) =>
  (await inTenant(server.app, shop.id, ({ tx }) => tx.notice.findMany({ orderBy: { id: "asc" } })))
    .filter(({ key, role }) => key.startsWith("coupon:") && role === "manager")
    .map(({ title }) => title);

/** Does the work that is due, and again after each wait. */
export async function settle(server, shop, ...waits) {
  await server.drain(shop.id);
  for (const ms of waits) {
    server.clock.advance(ms);
    await server.drain(shop.id);
  }
}
