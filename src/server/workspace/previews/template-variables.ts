import { couponVariable } from "@/flow/coupons";
import { capitalise, humaniseKey } from "@/flow/format-text";
import type { Variable } from "@/flow/text/email-design";
import { listCouponNames } from "@/server/commerce";
import type { TenantScope } from "@/server/platform/db";
import { loadPickerOptions } from "../builder/load-options";

type VariableOption = Variable & { group: string; label: string };

const variableOption = (
  group: string,
  label: string,
  path: string,
  fallback: string | null,
  format: Variable["format"] = "text",
): VariableOption => ({ group, label, path, fallback, format });

/** The contact attributes that are declared or in use, each with its type. */
export async function loadAttributes(scope: TenantScope): Promise<Map<string, { label: string; type: string }>> {
  const { attributes } = await loadPickerOptions(scope);
  const fields = await scope.tx.field.findMany();
  return new Map([
    ...attributes.map(({ key, type }) => [key, { label: capitalise(humaniseKey(key)), type }] as const),
    ...fields.map(({ key, label, type }) => [key, { label, type }] as const),
  ]);
}

/** The variables in the editor's picker, each with a suggested fallback. */
export async function listTemplateVariables(scope: TenantScope): Promise<{ items: VariableOption[] }> {
  const attributes = [...(await loadAttributes(scope))].map(([key, { label, type }]) => {
    const member = /^[A-Za-z_]\w*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
    return variableOption("Your fields", label, `contact.attributes${member}`, "", type === "date" ? "date" : "text");
  });
  const coupons = await listCouponNames(scope);
  return {
    items: [
      variableOption("Contact", "First name", "contact.firstName", "there"),
      variableOption("Contact", "Last name", "contact.lastName", ""),
      variableOption("Contact", "Email address", "contact.email", null),
      variableOption("Contact", "Phone number", "contact.phone", ""),
      variableOption("Contact", "Date first seen", "contact.createdAt", null, "date"),
      variableOption("Order", "Order number", "order.id", null),
      variableOption("Order", "Order total", "order.total", null, "money"),
      variableOption("Order", "Order number as the buyer saw it", "order.number", null),
      variableOption("Order", "Discount code used", "order.discountCodes[0]", "your code"),
      variableOption("Order", "Where it was placed", "order.source", ""),
      variableOption("Order", "Country", "order.country", ""),
      variableOption("Order", "Currency paid in", "order.paidCurrency", ""),
      variableOption("Order", "Status in the store", "order.status", ""),
      variableOption("Order", "Fulfilment", "order.fulfilment", ""),
      variableOption("Order", "First item", "order.items[0].name", "your order"),
      variableOption("Order", "Items that the product split matched", "matched.names", "your order"),
      variableOption("Order", "First matched item", "matched.items[0].name", "your order"),
      variableOption("Order", "Product due for reordering", "reorder.product", "your order"),
      variableOption("Product", "Product name", "product.name", null),
      variableOption("Product", "Product price", "product.price", null, "money"),
      variableOption("Product", "Link to the product", "product.url", null),
      variableOption("Product", "Address of its photo", "product.imageUrl", null),
      variableOption("Product", "Product category", "product.categories[0]", ""),
      variableOption("Product", "How many are left", "product.stock", "some"),
      variableOption("Product", "SKU", "product.sku", null),
      variableOption("Shop", "Shop name", "tenant.name", null),
      variableOption("Shop", "Today’s date", "now", null, "date"),
      ...coupons.map(({ key, name }) => variableOption("Coupon codes", name, couponVariable(key), null)),
      ...attributes,
    ],
  };
}
