import { Connection } from "./graphql";
import { gid } from "./orders";

const TAKEN = { field: ["code"], code: "TAKEN", message: "Code must be unique. Please try a different code." };

/** Codes that are added in bulk work only once the job has been polled `shop.codePolls` times. */
export function discountFields(shop) {
  const jobs = [];
  let made = 0;
  const holderOf = (code) => shop.discounts.find(({ codes }) => codes.includes(code));

  function create(type, { code, ...terms }) {
    if (holderOf(code)) return { codeDiscountNode: null, userErrors: [TAKEN] };
    if (terms.endsAt && terms.endsAt <= terms.startsAt) {
      const error = { field: ["endsAt"], code: "INVALID", message: "Ends at needs to be after starts_at" };
      return { codeDiscountNode: null, userErrors: [error] };
    }
    const id = gid("DiscountCodeNode", ++made);
    shop.discounts.push({ ...terms, id, type, codes: [code] });
    return { codeDiscountNode: { id }, userErrors: [] };
  }

  return {
    discountCodeBasicCreate: ({ basicCodeDiscount }) => create("DiscountCodeBasic", basicCodeDiscount),
    discountCodeFreeShippingCreate: (given) => create("DiscountCodeFreeShipping", given.freeShippingCodeDiscount),
    codeDiscountNodeByCode({ code }) {
      const holder = holderOf(code);
      return holder && { id: holder.id, codeDiscount: { __typename: holder.type, title: holder.title } };
    },
    discountRedeemCodeBulkAdd({ discountId, codes }) {
      const refuse = (field, message) => ({
        bulkCreation: null,
        userErrors: [{ field: [field], code: "INVALID", message }],
      });
      const discount = shop.discounts.find(({ id }) => id === discountId);
      if (!discount) return refuse("discountId", "Code discount does not exist.");
      if (codes.length < 1 || codes.length > 250) return refuse("codes", "Give between 1 and 250 codes.");
      jobs.push({ discount, polls: 0, codes: codes.map(({ code }) => ({ code, discountRedeemCode: null })) });
      return { bulkCreation: { id: gid("DiscountRedeemCodeBulkCreation", jobs.length) }, userErrors: [] };
    },
    discountRedeemCodeBulkCreation({ id }) {
      const job = jobs[Number(id.split("/").at(-1)) - 1];
      const done = ++job.polls >= shop.codePolls;
      for (const entry of done ? job.codes : []) {
        if (holderOf(entry.code)) continue;
        job.discount.codes.push(entry.code);
        entry.discountRedeemCode = { id: gid("DiscountRedeemCode", ++made) };
      }
      const failedCount = done ? job.codes.filter((entry) => !entry.discountRedeemCode).length : 0;
      return { done, failedCount, codes: new Connection(job.codes) };
    },
  };
}
