import { inTenant } from "@/server/platform/db/tenant-scope";

export async function populate({ server, shop, ids }) {
  await inTenant(server.app, shop.id, async ({ tx }) => {
    await tx.formerId.create({ data: { externalId: "former", contactId: ids.contacts } });
    const claim = { nodeId: "mail", address: "a@example.com", occasion: "once", messageId: ids.messages };
    await tx.onceSent.create({ data: { ...claim, flowId: ids.flows, contactId: ids.contacts } });
  });
  return { otherContact: (await shop.post("/contacts", { email: "other@example.com" })).id };
}

export const inputs = (ids) => ({
  "contacts.merge": { otherId: ids.otherContact },
  "contacts.list": { segmentId: undefined },
  "contacts.create": { email: "new-contact@example.com" },
  "contacts.tag": { ids: [ids.contacts], add: ["vip"] },
});
