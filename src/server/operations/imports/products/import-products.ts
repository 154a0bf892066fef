import { z } from "zod";
import { formatList, quoteValue } from "@/flow/format-text";
import { type ProductInput, productSchema, saveProducts } from "@/server/commerce";
import type { App } from "@/server/platform";
import { inTenant, type TenantScope } from "@/server/platform/db";
import { baseUrl } from "@/server/tenancy";
import { encodingSchema } from "../text/encodings";
import { groupBy } from "./product-list";
import { type ProductFileOptions, readProductFile } from "./read-product-file";

const BATCH_SIZE = 1_000;
const MAX_PARENTS_NAMED = 5;

export const productFileOptionsSchema = z.object({
  shopUrl: baseUrl.optional().describe("The shop’s address, from which an export’s products get their links."),
  currency: productSchema.shape.currency.describe("Of the prices that name none."),
  decimal: z.enum(["point", "comma"], "must be point or comma").optional(),
  encoding: encodingSchema.optional(),
});

export const productImportSchema = z.object({
  format: z.enum(["shopify", "woocommerce", "google", "table"]),
  added: z.number(),
  changed: z.number(),
  unchanged: z.number(),
  refused: z.array(z.object({ row: z.number(), cause: z.string() })),
  notes: z.array(z.string()).describe("What the file left open, and what was done about it."),
});
export type ProductImport = z.infer<typeof productImportSchema>;

/** A product is saved with its variants, or it could seem for a moment to be back in stock. */
function* inBatches(products: ProductInput[]): Generator<ProductInput[]> {
  let batch: ProductInput[] = [];
  for (const family of groupBy(products, ({ sku, parentSku }) => parentSku ?? sku).values()) {
    batch = batch.concat(family);
    if (batch.length < BATCH_SIZE) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

async function noteUnknownParents({ tx }: TenantScope, products: ProductInput[]): Promise<string[]> {
  const parents = [...new Set(products.flatMap(({ parentSku }) => parentSku ?? []))];
  const unknown = await tx.$queryRaw<{ sku: string }[]>`
    SELECT unnest(${parents}::text[]) AS sku EXCEPT SELECT sku FROM products ORDER BY sku LIMIT ${MAX_PARENTS_NAMED}`;
  const names = formatList(
    unknown.map(({ sku }) => quoteValue(sku)),
    "and",
  );
  return unknown.length > 0 ? [`Some variants name a parent that the catalogue lacks, such as ${names}.`] : [];
}

/** Reads the whole file before it saves any of it. If saving is cut short, importing the file again completes it. */
export async function importProducts(
  app: App,
  tenantId: string,
  upload: AsyncIterable<Uint8Array>,
  options: ProductFileOptions,
): Promise<ProductImport> {
  const moment = await inTenant(app, tenantId, ({ tenant, now }) => Promise.resolve({ tenant, now }));
  const { products, ...findings } = await readProductFile(upload, options, moment);
  let [added, changed] = [0, 0];
  for (const items of inBatches(products)) {
    const saved = await inTenant(app, tenantId, (scope) => saveProducts(scope, { items }));
    [added, changed] = [added + saved.added, changed + saved.changed];
  }
  findings.notes.push(...(await inTenant(app, tenantId, (scope) => noteUnknownParents(scope, products))));
  // A variant can change a parent that the file does not have.
  return { ...findings, added, changed, unchanged: Math.max(0, products.length - added - changed) };
}
