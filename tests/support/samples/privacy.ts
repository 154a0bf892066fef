import { randomUUID } from "node:crypto";
import { inTenant } from "@/server/platform/db/tenant-scope";

export async function populate({ server, shop, ids }) {
  await inTenant(server.app, shop.id, async ({ tx, now }) => {
    await tx.erasure.createMany({ data: { hash: "hash", erasedAt: now } });
    await tx.spentId.createMany({ data: { hash: "hash" } });
    const [id, flowId, contactId] = [randomUUID(), ids.flows, ids.contacts];
    const run = { id, flowId, versionId: id, contactId, heldOut: false, startedAt: now, endedAt: now };
    await tx.removedRun.createMany({ data: run });
    const message = { id, flowId, contactId, nodeId: "mail", to: "a@example.com", transactional: false, sentAt: now };
    await tx.removedMessage.createMany({ data: message });
  });
  return { privacy: ids.contacts };
}

export const inputs = () => ({ "privacy.readmit": { address: "back@example.com" } });
