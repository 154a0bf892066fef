import { z } from "zod";
import type { Offer } from "../../../coupons/offer";
import { type StoreAccess, StoreProblem } from "../../store-api";
import { ask } from "./graphql";
import { describeErrors, userErrors } from "./replies";

const RESULT = "{ codeDiscountNode { id } userErrors { field message code } }";

const CREATE_BASIC = `mutation CreateDiscount($discount: DiscountCodeBasicInput!) {
  result: discountCodeBasicCreate(basicCodeDiscount: $discount) ${RESULT}
}`;

const CREATE_FREE_SHIPPING = `mutation CreateFreeShipping($discount: DiscountCodeFreeShippingInput!) {
  result: discountCodeFreeShippingCreate(freeShippingCodeDiscount: $discount) ${RESULT}
}`;

const FIND = `query DiscountByCode($code: String!) {
  discount: codeDiscountNodeByCode(code: $code) {
    id
    codeDiscount { ... on DiscountCodeBasic { title } ... on DiscountCodeFreeShipping { title } }
  }
}`;

const createdSchema = z.object({
  result: z.object({ codeDiscountNode: z.object({ id: z.string() }).nullable(), userErrors }),
});
const foundSchema = z.object({
  discount: z.object({ id: z.string(), codeDiscount: z.object({ title: z.string().optional() }) }).nullable(),
});

interface DiscountTerms {
  title: string;
  offer: Offer;
  expiresAt: Date | null;
}

export const findDiscount = async (access: StoreAccess, code: string) =>
  (await ask(access, FIND, { code }, foundSchema)).discount;

function benefitOf({ kind, value = 0 }: Offer): object {
  if (kind === "free-shipping") return { destination: { all: true } };
  const off =
    kind === "percent"
      ? { percentage: Number((value / 100).toFixed(6)) }
      : { discountAmount: { amount: String(value), appliesOnEachItem: false } };
  return { customerGets: { items: { all: true }, value: off } };
}

/** A discount is made with its first code. Returns its id, or undefined if the code belongs to another discount. */
export async function createDiscount(
  access: StoreAccess,
  { title: fullTitle, offer, expiresAt }: DiscountTerms,
  code: string,
): Promise<string | undefined> {
  const title = fullTitle.slice(0, 255).trim();
  const discount = {
    title,
    code,
    startsAt: access.now(),
    endsAt: expiresAt,
    context: { all: "ALL" },
    // The limit holds for each code of the discount.
    usageLimit: 1,
    minimumRequirement: offer.minimum && { subtotal: { greaterThanOrEqualToSubtotal: String(offer.minimum) } },
    ...benefitOf(offer),
  };
  const mutation = offer.kind === "free-shipping" ? CREATE_FREE_SHIPPING : CREATE_BASIC;
  const { result } = await ask(access, mutation, { discount }, createdSchema);
  if (result.codeDiscountNode) return result.codeDiscountNode.id;
  if (!result.userErrors.some((error) => error.code === "TAKEN"))
    throw new StoreProblem(`Shopify refused the discount: ${describeErrors(result.userErrors)}`);
  // This same call may have made it, before a crash.
  const holder = await findDiscount(access, code);
  return holder?.codeDiscount.title === title ? holder.id : undefined;
}
