import type { App } from "@/server/platform";
import { openSession, type Role, type User } from "@/server/platform/db";

export type FirstUser = Pick<User, "email" | "name" | "passwordHash" | "isAdmin"> & { role: Role };

/**
 * Runs `work` if the install has no user yet, in one process at a time. First deletes what an interrupted attempt left.
 */
export async function onFirstStart<T>(app: App, work: () => Promise<T>): Promise<T | undefined> {
  const { user, tenant } = app.db.unscoped;
  const session = await openSession(app.config.databaseUrl);
  session.on("error", (error) => app.log.warn({ error }, "Lost the connection that guards the first start"));
  try {
    await session.query("SELECT pg_advisory_lock(hashtextextended('first-start', 0))");
    if (await user.findFirst({ select: { id: true } })) return undefined;
    await tenant.deleteMany({ where: { demo: true } });
    return await work();
  } finally {
    await session.end();
  }
}

/**
 * Completes first-time setup in one transaction. Until it commits, the first tenant is marked as a demo, so a retry
 * deletes it.
 */
export async function finishFirstStart(app: App, tenantId: string, users: FirstUser[]): Promise<void> {
  await app.db.unscoped.$transaction(async (tx) => {
    await tx.tenant.update({ where: { id: tenantId }, data: { demo: app.config.demo } });
    for (const { role, ...user } of users) {
      await tx.user.create({
        data: { ...user, createdAt: app.clock.now(), memberships: { create: { tenantId, role } } },
      });
    }
  });
}
