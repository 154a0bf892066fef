import type { IncomingMessage } from "node:http";
import type { Config } from "../config";

/** What other sites are meant to call. None of it reads a cookie. */
const OPEN_PATH = /^\/(v1|m|api\/(hooks|stores|providers|images))\/|^\/api\/(health|v1\/openapi\.json)$/;

/** Whether a browser made this request for another site, to a route that acts on a session or opens one. */
export function isForged({ appUrl }: Config, { url = "", method, headers }: IncomingMessage): boolean {
  const { origin, "sec-fetch-site": site } = headers;
  if (site ? site === "same-origin" || site === "none" : !origin) return false;
  // Browsers send no Sec-Fetch-Site over plain HTTP.
  if (origin === appUrl || (!site && origin === `http://${headers.host}`)) return false;
  if (/^Bearer +\S+$/i.test(headers.authorization ?? "")) return false;

  // Dot segments are resolved, as the router will.
  const path = URL.canParse(url, appUrl) ? new URL(url, appUrl).pathname : url;
  if (OPEN_PATH.test(path)) return false;
  if (method !== "GET" && method !== "HEAD") return true;
  // Links may lead to pages, and an identity provider leads back to /api/auth. No link may start a download.
  return headers.cookie !== undefined && /^\/api\/(?!auth\/)/.test(path);
}
