import { inTenant } from "@/server/platform/db";

export async function populate({ server, shop, ids }) {
  const { id } = await shop.post("/coupons", { key: "sample", codes: ["SAMPLE-CODE"] });
  await inTenant(server.app, shop.id, async ({ tx, now }) => {
    const code = await tx.couponCode.findFirstOrThrow();
    const { runId, contactId } = await tx.message.findFirstOrThrow({ where: { id: ids.messages } });
    await tx.couponCode.updateMany({ data: { givenAt: now, flowId: ids.flows } });
    await tx.couponGrant.create({ data: { messageId: ids.messages, codeId: code.id, runId, contactId } });
  });
  return { coupons: id };
}

export const inputs = () => ({ "coupons.save": { key: "another", codes: ["ANOTHER-CODE"] } });
