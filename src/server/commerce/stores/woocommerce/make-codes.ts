import { z } from "zod";
import { type StoreApi, StoreBusy, StoreProblem } from "../store-api";
import { parseReply } from "./read-list";
import { ShopClient } from "./shop-client";
import { errorCodeOf } from "./shop-errors";

/** WooCommerce takes 100, but a small host would not finish those in time. */
const BATCH_SIZE = 25;
const TAKEN = "woocommerce_rest_coupon_code_already_exists";

const batchSchema = z.object({
  create: z.array(z.object({ code: z.string().optional(), error: z.unknown().optional() })),
});

/** A code that the shop already has is left out, since it may be another offer's. */
export const makeCodes: StoreApi["makeCodes"] = async (access, { title, offer, codes, expiresAt }) => {
  const client = new ShopClient(access);
  const coupon = {
    description: title,
    discount_type: offer.kind === "percent" ? "percent" : "fixed_cart",
    amount: String(offer.value ?? 0),
    free_shipping: offer.kind === "free-shipping",
    minimum_amount: offer.minimum?.toString(),
    // WooCommerce ignores `date_expires_gmt`, and reads this in the shop's zone unless it ends in Z.
    date_expires: expiresAt?.toISOString().replace(/\.\d+Z$/, "Z"),
    usage_limit: 1,
    individual_use: true,
  };
  const made: string[] = [];
  try {
    for (let start = 0; start < codes.length; start += BATCH_SIZE) {
      const batch = codes.slice(start, start + BATCH_SIZE);
      const reply = await client.post("coupons/batch", { create: batch.map((code) => ({ ...coupon, code })) });
      const { create } = parseReply(batchSchema, reply, "coupons");
      // WooCommerce keeps codes in lower case, and takes them in any.
      const saved = new Set(create.map(({ code }) => code?.toLowerCase()));
      made.push(...batch.filter((code) => saved.has(code.toLowerCase())));
      const failure = create.find(({ error }) => error && errorCodeOf(error) !== TAKEN);
      if (failure)
        throw new StoreProblem(
          `WooCommerce would not make a coupon (${errorCodeOf(failure.error) ?? "no reason given"}).`,
        );
    }
  } catch (error) {
    // Those that were made would be lost. The next call meets the problem again.
    if (made.length === 0 || !(error instanceof StoreProblem || error instanceof StoreBusy)) throw error;
  }
  return { codes: made };
};
