import { z } from "zod";
import { listCategories, productSchema, saveProducts } from "@/server/commerce";
import {
  getProduct,
  joinWaitingList,
  listProducts,
  listProductSales,
  MAX_PRODUCTS_AT_ONCE,
  productFilterSchema,
  skuSchema,
} from "@/server/commerce/for-entry";
import { byId, id, nullableText, pageOf, paging } from "../schemas";
import { procedureFor, rest, router } from "../trpc";

const product = z.object({
  id,
  sku: z.string(),
  parentSku: nullableText,
  name: nullableText,
  category: nullableText.describe("The first of `categories`."),
  categories: z.array(z.string()),
  price: z.number(),
  currency: z.string(),
  url: nullableText,
  imageUrl: nullableText,
  inStock: z.boolean(),
  stock: z.number().nullable(),
  listed: z.boolean().describe("False if it is known only from orders."),
  removed: z.boolean(),
  variantCount: z.number(),
});
const withWaiting = product.extend({ waiting: z.number() });
const sales = z.object({
  units: z.number(),
  orders: z.number(),
  revenue: z.array(z.object({ currency: z.string(), amount: z.number() })),
});
const listInput = paging.extend(productFilterSchema.shape);

export const productsRouter = router({
  list: procedureFor("viewer")
    .meta(rest("GET", "/products", "List products and their variants"))
    .input(listInput.extend({ sort: z.enum(["newest", "name"]).optional() }))
    .output(pageOf(product))
    .query(({ ctx, input }) => listProducts(ctx.scope, input)),

  sales: procedureFor("viewer")
    .meta(rest("GET", "/products/sales", "List products with what each has sold"))
    .input(
      listInput.extend({
        days: z.coerce.number<number>().int().min(1).max(3_650).default(30),
        sort: z.enum(["revenue", "newest", "name"]).default("revenue"),
      }),
    )
    .output(pageOf(product.extend({ sales })))
    .query(({ ctx, input }) => listProductSales(ctx.scope, input)),

  categories: procedureFor("viewer").query(({ ctx }) => listCategories(ctx.scope)),

  get: procedureFor("viewer")
    .meta(rest("GET", "/products/{id}", "Get a product, its variants and how many people wait for it"))
    .input(byId)
    .output(
      withWaiting.extend({ parent: z.object({ id, name: z.string() }).nullable(), variants: z.array(withWaiting) }),
    )
    .query(({ ctx, input }) => getProduct(ctx.scope, input.id)),

  save: procedureFor("marketer")
    .meta({ audit: "Added or updated products" })
    .meta(rest("POST", "/products", "Add or update products by SKU"))
    .input(z.object({ items: z.array(productSchema).max(MAX_PRODUCTS_AT_ONCE) }))
    .output(z.object({ added: z.number(), changed: z.number() }))
    .mutation(({ ctx, input }) => saveProducts(ctx.scope, input)),

  joinWaitingList: procedureFor("marketer")
    .meta({ audit: "Added someone to a product’s waiting list" })
    .meta(rest("POST", "/products/waiting", "Tell this person when a product is back in stock"))
    .input(z.object({ sku: skuSchema, email: z.string().max(320) }))
    .output(z.object({ contactId: id }))
    .mutation(({ ctx, input }) => joinWaitingList(ctx.scope, input)),
});
