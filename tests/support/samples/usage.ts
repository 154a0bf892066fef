import { inTenant } from "@/server/platform/db/tenant-scope";

export async function populate({ server, shop }) {
  await inTenant(server.app, shop.id, async ({ tx, now }) => {
    const { userId } = await tx.membership.findFirstOrThrow();
    await tx.usage.createMany({ data: { day: now }, skipDuplicates: true });
    await tx.supportVisit.create({ data: { userId, role: "viewer", reason: "Sample", startedAt: now, endsAt: now } });
    await tx.channelProblem.create({
      data: { channel: "sms", kind: "outage", reason: "", fingerprint: "", isPlatform: false, failures: 1, since: now },
    });
    await tx.chore.create({ data: { name: "watch-usage", subject: "sample", dueAt: new Date("2100") } });
  });
  return {};
}

export const inputs = () => ({ "usage.resolveHold": { code: "resumed" } });
