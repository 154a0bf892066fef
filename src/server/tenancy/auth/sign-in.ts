import { toEmailAddress } from "@/flow/email-address";
import { type App, clearAttempts, countAttempt, refundAttempt } from "@/server/platform";
import type { User } from "@/server/platform/db";
import { openInvitationsTo } from "../cross-tenant/invitations";
import { findUser, findUserByEmail } from "../cross-tenant/users";
import { MAX_PASSWORD_LENGTH, verifyPassword } from "./passwords";
import { hashSecret } from "./secrets";

const MAX_ATTEMPTS = { accountFromClient: 10, client: 100, account: 200 };
export const SIGN_IN_WINDOW_MS = 15 * 60_000;

export type SignInResult =
  | { userId: string; epoch: number }
  | {
      refused:
        "wrong" | "too-many-attempts" | "suspended" | "no-address" | "unverified" | "not-invited" | "other-identity";
    };

export const attemptsKey = (address: string): string => `sign-in:${hashSecret(address)}`;

export async function signIn(app: App, email: string, password: string, client?: string): Promise<SignInResult> {
  const checked = await checkPassword(app, email, password, client);
  return typeof checked === "string" ? { refused: checked } : completeSignIn(app, checked);
}

export async function checkPassword(
  app: App,
  email: string,
  password: string,
  client?: string,
): Promise<User | "wrong" | "too-many-attempts"> {
  const address = toEmailAddress(email);
  if (!address || password.length > MAX_PASSWORD_LENGTH) return "wrong";

  // Count the attempt before checking the password, so that concurrent guesses are limited too. An attempt blocked by
  // one limit does not count towards the next, so one client cannot lock out an account.
  const from = client ? hashSecret(client) : "unknown";
  const keys = {
    accountFromClient: `${attemptsKey(address)}:${from}`,
    client: `sign-in-from:${from}`,
    account: attemptsKey(address),
  };
  const limits = client ? (["client", "accountFromClient", "account"] as const) : (["accountFromClient"] as const);
  for (const limit of limits)
    if ((await countAttempt(app, keys[limit], SIGN_IN_WINDOW_MS)) > MAX_ATTEMPTS[limit]) return "too-many-attempts";

  const user = await findUserByEmail(app, address);
  if (!(await verifyPassword(password, user?.passwordHash ?? undefined)) || !user) return "wrong";
  await clearAttempts(app, keys.accountFromClient);
  if (client) await refundAttempt(app, [keys.client, keys.account]);
  return user;
}

/** If all of a user's tenants are suspended, they can sign in only if they are an admin or have an open invitation. */
export async function completeSignIn(app: App, { id, email, isAdmin, sessionEpoch }: User): Promise<SignInResult> {
  const memberships = (await findUser(app, id))?.memberships ?? [];
  const allSuspended = !isAdmin && memberships.length > 0 && memberships.every(({ tenant }) => tenant.suspendedAt);
  if (allSuspended && (await openInvitationsTo(app, email)).length === 0) return { refused: "suspended" };
  return { userId: id, epoch: sessionEpoch };
}
