import { createHmac, randomBytes } from "node:crypto";

const encode = (text: string): string =>
  encodeURIComponent(text).replace(/[!'()*]/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`);

/** The parameters of one-legged OAuth 1.0a (RFC 5849), for a request whose query names nothing twice. */
export function oauthParameters(method: string, url: URL, key: string, secret: string, now: Date): URLSearchParams {
  const oauth = new URLSearchParams({
    oauth_consumer_key: key,
    oauth_nonce: randomBytes(16).toString("hex"),
    oauth_signature_method: "HMAC-SHA256",
    oauth_timestamp: String(Math.floor(now.getTime() / 1_000)),
  });
  const all = new URLSearchParams([...url.searchParams, ...oauth]);
  all.sort();
  const query = [...all].map((pair) => pair.map(encode).join("=")).join("&");
  const signed = [method, url.origin + url.pathname, query].map(encode).join("&");
  oauth.set("oauth_signature", createHmac("sha256", `${secret}&`).update(signed).digest("base64"));
  return oauth;
}
