import { signIn } from "next-auth/react";

const REFUSALS = new Map([
  ["wrong", "That email and password do not match. Check both and try again."],
  ["too-many-attempts", "Too many attempts. Wait a few minutes, then try again."],
  [
    "suspended",
    "Your tenant is suspended, so you cannot sign in. Nothing is lost; ask the platform’s admin to resume it.",
  ],
  ["unverified", "Your identity provider has not verified your email address. Verify it there, then try again."],
  ["not-invited", "Your address has no account or open invitation here. Ask an owner to invite you."],
  ["other-identity", "Your address belongs to an account that is linked to another identity at your provider."],
]);

export function explainRefusal(code: string | undefined): string {
  return REFUSALS.get(code ?? "") ?? "Millrace could not sign you in just now. Check your connection and try again.";
}

/** Returns why it failed, if it did. The caller does the redirect, and so stays on the host that got the cookie. */
export async function signInWithPassword(email: string, password: string): Promise<string | undefined> {
  const result = await signIn("credentials", { email, password, redirect: false, redirectTo: "/" }).catch(
    () => undefined,
  );
  return result?.ok && !result.error ? undefined : explainRefusal(result?.code);
}

/** After choosing a password. If signing in with it fails, the sign-in page is where to find out why. */
export async function enterWith(email: string, password: string, path: string): Promise<void> {
  location.replace((await signInWithPassword(email, password)) ? "/sign-in" : path);
}
