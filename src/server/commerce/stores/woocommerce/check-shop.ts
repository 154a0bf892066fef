import { z } from "zod";
import { currency, text } from "../payload";
import { type ShopFacts, type StoreAccess, StoreProblem } from "../store-api";
import { decodedText } from "./fields";
import { canWrite } from "./keep-webhooks";
import { fieldsOf, parseReply } from "./read-list";
import { ShopClient } from "./shop-client";

const READ_ONLY =
  "The key can only read, so Millrace cannot make webhooks or coupon codes, and news can be 15 minutes late. " +
  "Under WooCommerce, Settings, Advanced, REST API, give the key Read/Write permission.";

const siteSchema = z.object({ name: decodedText, home: text });

/** Security plugins often close WordPress's own index. */
async function trySite(client: ShopClient): Promise<z.infer<typeof siteSchema> | undefined> {
  try {
    return siteSchema.safeParse((await client.getSite({ _fields: fieldsOf(siteSchema) })).body).data;
  } catch (error) {
    if (error instanceof StoreProblem) return undefined;
    throw error;
  }
}

export async function checkShop(access: StoreAccess): Promise<ShopFacts> {
  const client = new ShopClient(access);
  for (const path of ["orders", "products", "customers"])
    parseReply(z.array(z.unknown()), await client.get(path, { per_page: 1, _fields: "id" }), path);
  const money = parseReply(z.object({ code: currency }), await client.get("data/currencies/current"), "its currency");
  const isWritable = await canWrite(client);
  const site = await trySite(client);
  // Every page of a WordPress site answers for its API.
  if (site?.home && access.address.startsWith(`${site.home}/`))
    throw new StoreProblem(`That is a page of the shop. Connect with its home page, ${site.home}.`);
  return {
    name: site?.name ?? new URL(access.address).host,
    currency: money.code,
    warnings: isWritable ? [] : [READ_ONLY],
    canMakeCodes: isWritable,
    canWriteOptOuts: false,
  };
}
