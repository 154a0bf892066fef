import { toEmailAddress, withAsciiDomain } from "@/flow/email-address";
import type { App } from "@/server/platform";
import type { User } from "@/server/platform/db";
import { openInvitationsTo, redeemInvitation } from "../cross-tenant/invitations";
import { bindOidcSubject } from "../cross-tenant/passwords";
import { findUserByEmail, findUserByOidcSubject } from "../cross-tenant/users";
import { completeSignIn, type SignInResult } from "./sign-in";

export interface OidcClaims {
  sub: string;
  email?: unknown;
  email_verified?: unknown;
  /** Microsoft Entra's word on whether the address's domain belongs to the person's own directory. */
  xms_edov?: unknown;
  name?: unknown;
}

/** Amazon Cognito sends a string, and Entra sometimes a 1. */
const isTrue = (claim: unknown): boolean => claim === true || claim === "true" || claim === 1 || claim === "1";

/** Trusting the issuer stands in for a claim that it leaves out, and never overrules one that it makes. */
function isAddressVerified({ email_verified, xms_edov }: OidcClaims, isTrusted = false): boolean {
  return isTrue(email_verified ?? (isTrusted && (xms_edov ?? true)));
}

/** Matches the user by email on the first sign-in only, and by OIDC issuer and subject after that. */
export async function signInWithOidc(app: App, issuer: string, claims: OidcClaims): Promise<SignInResult> {
  const oidcSubject = `${issuer} ${claims.sub}`;
  const known = await findUserByOidcSubject(app, oidcSubject);
  if (known) return completeSignIn(app, known);

  const email = toEmailAddress(claims.email);
  if (!email) return { refused: "no-address" };
  // The issuer vouches for the address as it spelt it, which a look-alike of someone else's must not pass for.
  const isAsSpelt = withAsciiDomain(email) === withAsciiDomain(String(claims.email).trim().toLowerCase());
  if (!isAsSpelt || !isAddressVerified(claims, app.config.oidc?.isTrusted)) return { refused: "unverified" };
  if (!(await findUserByEmail(app, email))) {
    const name = (typeof claims.name === "string" && claims.name.trim().slice(0, 200)) || email;
    const account = { name, passwordHash: null, oidcSubject, addressProven: true };
    let user: User | null = null;
    for (const invitation of await openInvitationsTo(app, email))
      user = (await redeemInvitation(app, invitation, user ?? account)) ?? user;
    return user ? completeSignIn(app, user) : { refused: "not-invited" };
  }

  await bindOidcSubject(app, email, oidcSubject, issuer);
  const bound = await findUserByOidcSubject(app, oidcSubject);
  return bound ? completeSignIn(app, bound) : { refused: "other-identity" };
}
