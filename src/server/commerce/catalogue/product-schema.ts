import { z } from "zod";
import { webAddress } from "@/server/tenancy";

export const MAX_PRODUCTS_AT_ONCE = 5_000;
export const MAX_CATEGORIES = 250;

export const skuSchema = z.string("must be text").trim().min(1, "must not be empty").max(200);

/** A product as the API and files give it. What is left out stays as it is, and null clears it. */
export const productSchema = z
  .object({
    sku: skuSchema,
    parentSku: skuSchema.nullish(),
    name: z.string("must be text").trim().min(1, "must not be empty").max(1_000),
    categories: z.array(z.string().trim().min(1).max(200)).max(MAX_CATEGORIES).optional(),
    price: z.number("must be a number").min(0).max(1e12),
    currency: z
      .string()
      .trim()
      .toUpperCase()
      .regex(/^[A-Z]{3}$/, "must be a three-letter code such as USD")
      .optional()
      .describe("The tenant's, unless the product already has one."),
    url: webAddress.nullish(),
    imageUrl: webAddress.nullish(),
    inStock: z.boolean().optional().describe("If it is left out, it follows `stock`."),
    stock: z.int().min(-1e9).max(1e9).nullish().describe("How many are left."),
    removed: z.boolean().optional().describe("No longer for sale. Past orders still resolve against it."),
  })
  .refine(({ sku, parentSku }) => sku !== parentSku, { path: ["parentSku"], message: "must not be its own SKU" });

export type ProductInput = z.infer<typeof productSchema>;
