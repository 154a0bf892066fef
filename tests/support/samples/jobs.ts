import { inTenant } from "@/server/platform/db/tenant-scope";

export async function populate({ server, shop }) {
  await inTenant(server.app, shop.id, async ({ tx, now }) => {
    await tx.setAside.create({ data: { job: "do-chores", subject: "", attempts: 1, cause: "", retryAt: now } });
    await tx.nameLock.create({ data: { hash: 0 } });
  });
  return {};
}
