import { signIn } from "next-auth/react";

const SIGN_IN_ERRORS = new Map([
  ["wrong", "That email and password do not match. Check both and try again."],
  ["too-many-attempts", "Too many attempts. Wait a few minutes, then try again."],
  [
    "suspended",
    "Your tenant is suspended, so you cannot sign in. Nothing is lost; ask the platform’s admin to resume it.",
  ],
  ["no-address", "Your identity provider gave no email address. Ask its administrator to add yours."],
  [
    "unverified",
    "Your identity provider has not verified your email address. Verify it there, or ask whoever runs Millrace to trust the provider.",
  ],
  ["not-invited", "Your address has no account or open invitation here. Ask an owner to invite you."],
  ["other-identity", "Your address belongs to an account that is linked to another identity at your provider."],
]);

export function signInErrorMessage(code: string | undefined): string {
  return (
    SIGN_IN_ERRORS.get(code ?? "") ?? "Millrace could not sign you in just now. Check your connection and try again."
  );
}

/** Returns an error message on failure. The caller redirects, so the browser stays on the host that set the cookie. */
export async function signInWithPassword(email: string, password: string): Promise<string | undefined> {
  const result = await signIn("credentials", { email, password, redirect: false, redirectTo: "/" }).catch(
    () => undefined,
  );
  return result?.ok && !result.error ? undefined : signInErrorMessage(result?.code);
}

/** Signs in with a newly chosen password and goes to `path`, or to the sign-in page if that fails. */
export async function signInAndRedirect(email: string, password: string, path: string): Promise<void> {
  location.replace((await signInWithPassword(email, password)) ? "/sign-in" : path);
}
