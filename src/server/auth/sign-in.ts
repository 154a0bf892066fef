import { toEmailAddress } from "@/flow/email-address";
import type { App } from "../app";
import { openInvitationsTo } from "../cross-tenant/invitations";
import { countAttempt, forgetAttempts } from "../cross-tenant/rate-limits";
import { findUser, findUserByEmail } from "../cross-tenant/users";
import type { User } from "../db/generated/client";
import { MAX_PASSWORD_LENGTH, verifyPassword } from "./passwords";
import { hashSecret } from "./secrets";

const MAX_ATTEMPTS = 10;
const WINDOW_MS = 15 * 60_000;

export type SignInResult =
  | { userId: string; epoch: number }
  | { refused: "wrong" | "too-many-attempts" | "suspended" | "unverified" | "not-invited" | "other-identity" };

export const attemptsKey = (address: string): string => `sign-in:${hashSecret(address)}`;

export async function signIn(app: App, email: string, password: string): Promise<SignInResult> {
  const checked = await checkPassword(app, email, password);
  return typeof checked === "string" ? { refused: checked } : admit(app, checked);
}

export async function checkPassword(
  app: App,
  email: string,
  password: string,
): Promise<User | "wrong" | "too-many-attempts"> {
  const address = toEmailAddress(email);
  if (!address || password.length > MAX_PASSWORD_LENGTH) return "wrong";

  // Counted before the check, so that guesses made at the same time are limited too.
  const key = attemptsKey(address);
  if ((await countAttempt(app, key, WINDOW_MS)) > MAX_ATTEMPTS) return "too-many-attempts";

  const user = await findUserByEmail(app, address);
  if (!(await verifyPassword(password, user?.passwordHash ?? undefined)) || !user) return "wrong";
  await forgetAttempts(app, key);
  return user;
}

/** Someone whose tenants are all suspended gets in only as an admin, or to accept an invitation to another. */
export async function admit(app: App, { id, email, isAdmin, sessionEpoch }: User): Promise<SignInResult> {
  const memberships = (await findUser(app, id))?.memberships ?? [];
  const shutOut = !isAdmin && memberships.length > 0 && memberships.every(({ tenant }) => tenant.suspendedAt);
  if (shutOut && (await openInvitationsTo(app, email)).length === 0) return { refused: "suspended" };
  return { userId: id, epoch: sessionEpoch };
}
