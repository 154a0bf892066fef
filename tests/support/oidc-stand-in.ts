import { createHash, generateKeyPairSync, randomUUID, sign } from "node:crypto";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { listenOnLoopback } from "./loopback";

const [CLIENT_ID, CLIENT_SECRET] = ["millrace", "secret"];
const encode = (json) => Buffer.from(JSON.stringify(json)).toString("base64url");

/**
 * An identity provider's code flow with PKCE, on loopback. It signs in whoever `signInAs` last named, and puts the
 * person's `inToken` claims in the ID token only.
 */
export async function startOidcStandIn({ advertisesPkce = true } = {}) {
  const { privateKey, publicKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const grants = new Map();
  let person;

  const server = createServer(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, url);
    const json = (body, status = 200) =>
      response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));

    if (pathname === "/authorize") {
      const code = randomUUID();
      const asked = Object.fromEntries(searchParams);
      grants.set(code, { ...asked, person });
      const location = `${asked.redirect_uri}?${new URLSearchParams({ code, state: asked.state })}`;
      return response.writeHead(302, { location }).end();
    }
    if (pathname === "/token") {
      const { code, code_verifier, redirect_uri } = Object.fromEntries(new URLSearchParams(await text(request)));
      const grant = grants.get(code);
      const isValid =
        request.headers.authorization === `Basic ${btoa(`${CLIENT_ID}:${CLIENT_SECRET}`)}` &&
        grant?.redirect_uri === redirect_uri &&
        grant.code_challenge === createHash("sha256").update(code_verifier).digest("base64url");
      if (!isValid) return json({ error: "invalid_grant" }, 400);
      const iat = Math.floor(Date.now() / 1000);
      const claims = { iss: url, aud: CLIENT_ID, sub: grant.person.sub, nonce: grant.nonce, iat, exp: iat + 600 };
      const signed = `${encode({ alg: "RS256" })}.${encode({ ...claims, ...grant.person.inToken })}`;
      const id_token = `${signed}.${sign("sha256", Buffer.from(signed), privateKey).toString("base64url")}`;
      return json({ token_type: "Bearer", access_token: code, id_token });
    }
    if (pathname === "/userinfo")
      return json({ ...grants.get(request.headers.authorization.split(" ")[1]).person, inToken: undefined });
    if (pathname === "/keys") return json({ keys: [publicKey.export({ format: "jwk" })] });
    return json({
      issuer: url,
      authorization_endpoint: `${url}/authorize`,
      token_endpoint: `${url}/token`,
      userinfo_endpoint: `${url}/userinfo`,
      jwks_uri: `${url}/keys`,
      code_challenge_methods_supported: advertisesPkce ? ["S256"] : undefined,
    });
  });
  const { url, close } = await listenOnLoopback(server);

  return {
    close,
    env: { OIDC_ISSUER: url, OIDC_CLIENT_ID: CLIENT_ID, OIDC_CLIENT_SECRET: CLIENT_SECRET, OIDC_NAME: "Test ID" },
    signInAs: (claims) => void (person = claims),
  };
}
