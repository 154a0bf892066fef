import type { App } from "../app";

/** Says whether there was such a user. */
export async function setPasswordHash(app: App, email: string, passwordHash: string): Promise<boolean> {
  const { count } = await app.db.unscoped.user.updateMany({ where: { email }, data: { passwordHash } });
  return count > 0;
}
