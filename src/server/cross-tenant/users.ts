import type { App } from "../app";
import type { Role, Tenant, User } from "../db/generated/client";

export function findUserByEmail(app: App, email: string): Promise<User | null> {
  return app.db.unscoped.user.findUnique({ where: { email } });
}

export type UserWithTenants = User & { memberships: { role: Role; tenant: Tenant }[] };

export function findUser(app: App, id: string): Promise<UserWithTenants | null> {
  return app.db.unscoped.user.findUnique({
    where: { id },
    include: { memberships: { include: { tenant: true }, orderBy: { tenantId: "asc" } } },
  });
}

export function insertUser(app: App, user: Pick<User, "email" | "name" | "passwordHash" | "isAdmin">): Promise<User> {
  return app.db.unscoped.user.create({ data: { ...user, createdAt: app.clock.now() } });
}
