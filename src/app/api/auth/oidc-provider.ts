import { customFetch } from "next-auth";
import type { OIDCConfig } from "next-auth/providers";
import type { OidcClaims } from "@/server/tenancy/for-entry";
import type { PagesBridge } from "@/server/tenancy/for-pages";

/**
 * Microsoft Entra supports PKCE without advertising it. next-auth would then begin a sign-in with no verifier, and
 * demand one at its end. A provider that really lacks PKCE ignores the challenge.
 */
const fetchAssumingPkce: typeof fetch = async (input, init) => {
  const response = await fetch(input, init);
  if (!response.ok || !String(input).endsWith("/.well-known/openid-configuration")) return response;
  return Response.json({ ...((await response.json()) as object), code_challenge_methods_supported: ["S256"] });
};

/** The claims of an ID token that next-auth has already checked. */
function claimsOf(idToken = ""): OidcClaims {
  return JSON.parse(Buffer.from(idToken.split(".")[1] ?? "", "base64url").toString()) as OidcClaims;
}

export function oidcProvider(oidc: NonNullable<PagesBridge["oidc"]>): OIDCConfig<OidcClaims> {
  const { issuer, clientId, clientSecret, name, signIn } = oidc;
  return {
    issuer,
    clientId,
    clientSecret,
    name,
    id: "oidc",
    type: "oidc",
    checks: ["pkce", "state", "nonce"],
    [customFetch]: fetchAssumingPkce,
    // The ID token is still checked. The userinfo endpoint is asked too, since many providers put the address only there.
    idToken: false,
    async profile(userInfo, { id_token }) {
      const token = claimsOf(id_token);
      // What the token says of its address must not vouch for another one.
      const isSameAddress = userInfo.email === undefined || userInfo.email === token.email;
      const claims = isSameAddress ? { ...token, ...userInfo } : { xms_edov: token.xms_edov, ...userInfo };
      return { id: userInfo.sub, result: await signIn(claims) };
    },
  };
}
