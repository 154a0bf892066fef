import { z } from "zod";
import { offerSchema } from "./offer";

const MAX_CODES_AT_ONCE = 50_000;

export const couponInput = z
  .object({
    key: z
      .string()
      .regex(/^[A-Za-z0-9][\w-]{0,49}$/, "must be up to 50 letters, digits, - and _, starting with a letter or a digit")
      .describe("What messages call it: `{{ coupons.<key> }}`."),
    name: z.string().trim().min(1, "must not be empty").max(200).optional(),
    // These characters need no escaping in HTML, in a link or in a text.
    codes: z
      .array(
        z
          .string()
          .trim()
          .regex(/^[\w.-]{1,100}$/, "must be 1 to 100 letters, digits, -, _ and ."),
      )
      .max(MAX_CODES_AT_ONCE, `can be ${MAX_CODES_AT_ONCE.toLocaleString("en")} at most in one request`)
      .optional()
      .describe("For a pool: codes that already work in the shop. They are added to the pool with this key."),
    storeId: z.guid("must be an id").optional().describe("For an offer: the store that makes its codes."),
    offer: offerSchema.optional(),
  })
  .superRefine(({ codes, storeId, offer }, context) => {
    const refuse = (path: string, message: string): void => context.addIssue({ code: "custom", path: [path], message });
    if (codes && (offer || storeId)) refuse("codes", "cannot be given together with an offer or a store");
    else if (!codes && !offer) refuse("codes", "is needed, or give an offer and its store");
    else if (offer && !storeId) refuse("storeId", "is needed for an offer");
  });

export type CouponInput = z.infer<typeof couponInput>;
