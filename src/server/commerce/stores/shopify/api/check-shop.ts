import { z } from "zod";
import { type ShopFacts, type StoreAccess, StoreProblem } from "../../store-api";
import { forgetToken } from "./access-token";
import { ask } from "./graphql";

const NEEDED_SCOPES = ["read_orders", "read_products", "read_customers"];

/** With what does not work without each. */
const FURTHER_SCOPES = {
  read_all_orders: "Shopify gives only the last 60 days' orders",
  read_fulfillments: "Deliveries may be noticed late or not at all",
  write_discounts: "Coupon codes cannot be made in the shop",
  write_customers: "Opt-outs are not written back to Shopify",
};

export const SCOPES = [...NEEDED_SCOPES, ...Object.keys(FURTHER_SCOPES)];

const SHOP = `query Shop {
  shop { name currencyCode }
  currentAppInstallation { accessScopes { handle } }
}`;

const shopSchema = z.object({
  shop: z.object({ name: z.string(), currencyCode: z.string() }),
  currentAppInstallation: z.object({ accessScopes: z.array(z.object({ handle: z.string() })) }),
});

/** Access to protected customer data is no scope, and shows only when such data is asked for. */
const PROTECTED_DATA = `query ProtectedData {
  orders(first: 1) { nodes { email } }
  customers(first: 1) {
    nodes { firstName defaultEmailAddress { emailAddress } defaultPhoneNumber { phoneNumber } defaultAddress { countryCodeV2 } }
  }
}`;

const WITHHELD =
  "Shopify withholds customers' names, phone numbers or addresses. In the app's settings, under Access requests, add those fields of protected customer data.";

export async function readShop(access: StoreAccess) {
  const { shop, currentAppInstallation } = await ask(access, SHOP, {}, shopSchema);
  const granted = currentAppInstallation.accessScopes.map(({ handle }) => handle);
  const has = (scope: string): boolean => granted.includes(scope) || granted.includes(scope.replace("read_", "write_"));
  return { ...shop, has };
}

export async function checkShop(access: StoreAccess): Promise<ShopFacts> {
  // A token keeps the scopes that it was issued with, and the app may have been given more since.
  forgetToken(access);
  const { name, currencyCode, has } = await readShop(access);
  const missing = NEEDED_SCOPES.filter((scope) => !has(scope));
  if (missing.length > 0)
    throw new StoreProblem(
      `The app lacks ${missing.join(", ")}. Add the scopes in a new version of the app, release it, and approve it in the shop.`,
    );
  const { withholdsFields } = await ask(access, PROTECTED_DATA, {}, z.object({}));
  const warnings = Object.entries(FURTHER_SCOPES).flatMap(([scope, loss]) =>
    has(scope) ? [] : `${loss}. Give the app the scope ${scope}.`,
  );
  return {
    name,
    currency: currencyCode,
    warnings: withholdsFields ? [...warnings, WITHHELD] : warnings,
    canMakeCodes: has("write_discounts"),
    canWriteOptOuts: has("write_customers"),
  };
}
