import { randomInt } from "node:crypto";
import { UNIT_MS } from "@/flow/time";
import type { App } from "@/server/platform";
import { type Coupon, inTenant, type TenantScope } from "@/server/platform/db";
import { openStore } from "../stores/links/store-link";
import { StoreBusy, StoreProblem } from "../stores/store-api";
import type { Offer } from "./offer";
import { addCodes } from "./save-coupon";
import { countGivenLately, countLeft, hasEnded, offerOf } from "./stock";

/** No vowels, so that a code spells nothing, and no 0, 1 or L, which are misread. */
const ALPHABET = "23456789BCDFGHJKMNPQRSTVWXZ";
const CODE_LENGTH = 10;
const CODES_PER_CALL = 100;
/** The stock beyond what held mail needs: twice the last day's use, within these bounds. */
const RESERVE = { least: 20, most: 1_000 };
const QUIET_AFTER_MS = 7 * UNIT_MS.days;
/** A code that will soon be too near its expiry to give is replaced this far ahead. */
const RENEW_AHEAD_MS = 6 * UNIT_MS.hours;
const RETRY_MS = { transient: UNIT_MS.minutes, lasting: 15 * UNIT_MS.minutes };

const randomCode = (): string =>
  Array.from({ length: CODE_LENGTH }, () => ALPHABET[randomInt(ALPHABET.length)]).join("");

/** Rounded up to a day, so that a day's codes share one discount, with a day to spare in which to give them. */
function expiryOf({ validDays, endsAt }: Offer, now: Date): Date | null {
  if (!validDays) return endsAt ? new Date(endsAt) : null;
  return new Date((Math.ceil(now.getTime() / UNIT_MS.days) + validDays + 1) * UNIT_MS.days);
}

/** How many codes the store should make now. Null if the coupon needs no more until a message asks for one. */
async function countWanted(scope: TenantScope, coupon: Coupon, held: number): Promise<number | null> {
  const { now } = scope;
  if (!coupon.approvedAt || hasEnded(coupon, now)) return null;
  const isNew = now.getTime() - coupon.approvedAt.getTime() < QUIET_AFTER_MS;
  if (held === 0 && !isNew && (await countGivenLately(scope, coupon, QUIET_AFTER_MS)) === 0) return null;
  const lastDay = await countGivenLately(scope, coupon, UNIT_MS.days);
  const reserve = Math.min(RESERVE.most, Math.max(RESERVE.least, 2 * lastDay));
  const ahead = offerOf(coupon)?.validDays ? RENEW_AHEAD_MS : 0;
  const stock = await countLeft(scope, coupon, new Date(now.getTime() + ahead));
  return stock >= held + reserve / 2 ? 0 : Math.min(CODES_PER_CALL, held + reserve - stock);
}

async function makeInStore(app: App, coupon: Coupon, offer: Offer, count: number, onWait?: () => void): Promise<void> {
  const { tenantId, id: couponId } = coupon;
  const expiresAt = expiryOf(offer, app.clock.now());
  const { store, last } = await inTenant(app, tenantId, async (scope) => ({
    store: await openStore(scope, coupon.storeId ?? ""),
    last: await scope.tx.couponCode.findFirst({ where: { couponId, expiresAt }, orderBy: { id: "desc" } }),
  }));
  if (!store) throw new StoreProblem("It is not connected. If it was removed, delete this coupon and make it again.");
  onWait?.();
  const { codes, discountId } = await store.api.makeCodes(store.access, {
    title: coupon.name,
    offer,
    codes: Array.from({ length: count }, randomCode),
    expiresAt,
    // The last try may have failed because someone deleted that discount in the store.
    discountId: (coupon.problem ? undefined : last?.discountId) ?? undefined,
  });
  if (codes.length === 0) throw new StoreProblem("It accepted none of them.", true);
  await inTenant(app, tenantId, (scope) => addCodes(scope, couponId, codes, { expiresAt, discountId }));
}

/**
 * Has an offer's store make one lot of codes, if the stock is short for recent use and the `held` messages. Returns
 * when to look again, and whether the store was busy or failed in a way that may pass by itself.
 */
export async function orderCodes(
  app: App,
  coupon: Coupon,
  held: number,
  onWait?: () => void,
): Promise<{ nextAt: Date | null; isBusy?: boolean; isTransient?: boolean }> {
  const offer = offerOf(coupon);
  if (!offer) return { nextAt: null };
  const after = (ms: number): Date => new Date(app.clock.now().getTime() + ms);
  const noteProblem = async (problem: string | null): Promise<void> => {
    if (problem === coupon.problem) return;
    await inTenant(app, coupon.tenantId, ({ tx }) =>
      tx.coupon.updateMany({ where: { id: coupon.id }, data: { problem } }),
    );
  };
  const wanted = await inTenant(app, coupon.tenantId, async (scope) => {
    const expired = { couponId: coupon.id, givenAt: null, redeemedBy: null, expiresAt: { lte: scope.now } };
    await scope.tx.couponCode.deleteMany({ where: expired });
    return countWanted(scope, coupon, held);
  });
  if (wanted === null) return { nextAt: null };
  try {
    if (wanted > 0) await makeInStore(app, coupon, offer, wanted, onWait);
  } catch (error) {
    if (error instanceof StoreBusy) return { nextAt: after(error.waitMs), isBusy: true };
    if (!(error instanceof StoreProblem)) throw error;
    const { message, isTransient } = error;
    await noteProblem(message);
    return { nextAt: after(RETRY_MS[isTransient ? "transient" : "lasting"]), isTransient };
  }
  await noteProblem(null);
  if (wanted > 0) return { nextAt: after(0) };
  return { nextAt: offer.validDays ? after(RENEW_AHEAD_MS / 2) : null };
}
