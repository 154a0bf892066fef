import type { App } from "../app";

/** A new password ends every session, and any reset that was under way. */
const replacement = (passwordHash: string | null) => ({
  passwordHash,
  sessionEpoch: { increment: 1 },
  resetTokenHash: null,
  resetExpiresAt: null,
});

/** Says whether there was such a user. */
export async function setPasswordHash(app: App, email: string, passwordHash: string): Promise<boolean> {
  const { count } = await app.db.unscoped.user.updateMany({ where: { email }, data: replacement(passwordHash) });
  return count > 0;
}

/** Does nothing, and says so, if the user's sessions have been ended since they were read. */
export async function swapPasswordHash(
  app: App,
  { id, sessionEpoch }: { id: string; sessionEpoch: number },
  passwordHash: string,
): Promise<boolean> {
  const where = { id, sessionEpoch };
  return (await app.db.unscoped.user.updateMany({ where, data: replacement(passwordHash) })).count > 0;
}

/** Says whether there is such a user with a password. A reset must be no way round single sign-on. */
export async function storeResetToken(
  app: App,
  email: string,
  resetTokenHash: string,
  resetExpiresAt: Date,
): Promise<boolean> {
  const { count } = await app.db.unscoped.user.updateMany({
    where: { email, passwordHash: { not: null } },
    data: { resetTokenHash, resetExpiresAt },
  });
  return count > 0;
}

const resettableBy = (app: App, resetTokenHash: string) => ({
  resetTokenHash,
  resetExpiresAt: { gt: app.clock.now() },
});

export function findUserByResetToken(app: App, tokenHash: string): Promise<{ email: string } | null> {
  return app.db.unscoped.user.findFirst({ where: resettableBy(app, tokenHash), select: { email: true } });
}

/** Only the mailbox ever had the token, so using it proves the address. */
export async function redeemResetToken(app: App, tokenHash: string, passwordHash: string): Promise<boolean> {
  const { count } = await app.db.unscoped.user.updateMany({
    where: resettableBy(app, tokenHash),
    data: { ...replacement(passwordHash), addressProven: true },
  });
  return count > 0;
}

/** The password is replaced even if the account exists, since whoever made it may not be whom the operator means. */
export async function upsertAdmin(
  app: App,
  admin: { email: string; name: string; passwordHash: string },
): Promise<void> {
  await app.db.unscoped.user.upsert({
    where: { email: admin.email },
    create: { ...admin, isAdmin: true, createdAt: app.clock.now() },
    update: { ...replacement(admin.passwordHash), isAdmin: true, addressProven: true },
  });
}

/**
 * Binds an account that has no subject at this issuer. Whoever chose the password of an unproven account may not own
 * its address, so they lose it to the one who does.
 */
export async function bindOidcSubject(app: App, email: string, oidcSubject: string, issuer: string): Promise<void> {
  const unbound = { email, OR: [{ oidcSubject: null }, { NOT: { oidcSubject: { startsWith: `${issuer} ` } } }] };
  const { user } = app.db.unscoped;
  await user.updateMany({
    where: { ...unbound, addressProven: false },
    data: { ...replacement(null), addressProven: true, oidcSubject },
  });
  await user.updateMany({ where: unbound, data: { oidcSubject } });
}
