import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { type StoreAccess, type StoreApi, StoreBusy, StoreProblem } from "../../store-api";
import { createDiscount, findDiscount } from "./create-discount";
import { ask } from "./graphql";
import { describeErrors, userErrors } from "./replies";

/** Shopify adds codes in the background, mostly within a second or two. */
const POLL_WAITS_MS = [0, 250, 500, 1_000, 2_000, 4_000, 8_000];

const ADD = `mutation AddCodes($discountId: ID!, $codes: [DiscountRedeemCodeInput!]!) {
  result: discountRedeemCodeBulkAdd(discountId: $discountId, codes: $codes) {
    bulkCreation { id }
    userErrors { field message code }
  }
}`;

const PROGRESS = `query AddedCodes($id: ID!) {
  creation: discountRedeemCodeBulkCreation(id: $id) {
    done
    failedCount
    codes(first: 250) { nodes { code discountRedeemCode { id } } }
  }
}`;

const addedSchema = z.object({
  result: z.object({ bulkCreation: z.object({ id: z.string() }).nullable(), userErrors }),
});
const progressSchema = z.object({
  creation: z.object({
    done: z.boolean(),
    failedCount: z.number(),
    codes: z.object({ nodes: z.array(z.object({ code: z.string(), discountRedeemCode: z.object({}).nullable() })) }),
  }),
});

async function untilDone(access: StoreAccess, id: string) {
  for (const waitMs of POLL_WAITS_MS) {
    await sleep(waitMs, undefined, { signal: access.egress.signal });
    const { creation } = await ask(access, PROGRESS, { id }, progressSchema);
    if (creation.done) return creation;
  }
  throw new StoreBusy(30_000);
}

/** Returns the codes that now belong to the discount, or undefined if it has been deleted. */
async function addCodes(access: StoreAccess, discountId: string, codes: string[]): Promise<string[] | undefined> {
  if (codes.length === 0) return [];
  const { result } = await ask(access, ADD, { discountId, codes: codes.map((code) => ({ code })) }, addedSchema);
  if (result.userErrors.some(({ field }) => field?.includes("discountId"))) return undefined;
  if (!result.bulkCreation) throw new StoreProblem(`Shopify refused the codes: ${describeErrors(result.userErrors)}`);
  const creation = await untilDone(access, result.bulkCreation.id);
  if (creation.failedCount === 0) return codes;
  const made = new Set(
    creation.codes.nodes.flatMap(({ code, discountRedeemCode }) => (discountRedeemCode ? code : [])),
  );
  // A code also fails if an earlier try has added it.
  for (const code of codes)
    if (!made.has(code) && (await findDiscount(access, code))?.id === discountId) made.add(code);
  return codes.filter((code) => made.has(code));
}

export const makeCodes: StoreApi["makeCodes"] = async (access, { codes, discountId: knownId, ...terms }) => {
  const added = knownId && (await addCodes(access, knownId, codes));
  if (added) return { codes: added, discountId: knownId };
  for (const [index, first] of codes.entries()) {
    const discountId = await createDiscount(access, terms, first);
    if (!discountId) continue;
    // Throwing now would lose the new discount's id, and leave the shop with one more discount at each try.
    const others = await addCodes(access, discountId, codes.slice(index + 1)).catch((error: unknown) => {
      if (error instanceof StoreBusy || (error instanceof StoreProblem && error.isTransient)) return [];
      throw error;
    });
    return others ? { codes: [first, ...others], discountId } : { codes: [] };
  }
  return { codes: [] };
};
