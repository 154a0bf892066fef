import { toEmailAddress } from "@/flow/email-address";
import type { App } from "../app";
import { countAttempt, forgetAttempts } from "../cross-tenant/rate-limits";
import { findUserByEmail } from "../cross-tenant/users";
import { verifyPassword } from "./passwords";
import { hashSecret } from "./secrets";

const MAX_ATTEMPTS = 10;
const WINDOW_MS = 15 * 60_000;
const MAX_PASSWORD_LENGTH = 1_000;

export type SignInResult = { userId: string } | { refused: "wrong" | "too-many-attempts" };

export async function signIn(app: App, email: string, password: string): Promise<SignInResult> {
  const address = toEmailAddress(email);
  if (!address || password.length > MAX_PASSWORD_LENGTH) return { refused: "wrong" };

  // Counted before the check, so that guesses made at the same time are limited too.
  const key = `sign-in:${hashSecret(address)}`;
  if ((await countAttempt(app, key, WINDOW_MS)) > MAX_ATTEMPTS) return { refused: "too-many-attempts" };

  const user = await findUserByEmail(app, address);
  if (!(await verifyPassword(password, user?.passwordHash)) || !user) return { refused: "wrong" };
  await forgetAttempts(app, key);
  return { userId: user.id };
}
