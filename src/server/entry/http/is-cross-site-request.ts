import type { IncomingMessage } from "node:http";
import type { Config } from "@/server/platform/config";

/** Paths that other sites are meant to call. None of them reads a cookie. */
const CROSS_SITE_PATH =
  /^\/(v1|beacon|m|api\/(hooks|stores|providers|images))\/|^\/sourceConfig\/?$|^\/api\/(health|v1\/openapi\.json)$/;

/** CSRF check: whether this is a cross-site browser request to a route that uses or creates a session. */
export function isCrossSiteRequest({ appUrl }: Config, { url = "", method, headers }: IncomingMessage): boolean {
  const { origin, "sec-fetch-site": site } = headers;
  if (site ? site === "same-origin" || site === "none" : !origin) return false;
  // Browsers send no Sec-Fetch-Site over plain HTTP.
  if (origin === appUrl || (!site && origin === `http://${headers.host}`)) return false;
  if (/^Bearer +\S+$/i.test(headers.authorization ?? "")) return false;

  // Resolve `.` and `..` segments, as the router will.
  const path = URL.canParse(url, appUrl) ? new URL(url, appUrl).pathname : url;
  if (CROSS_SITE_PATH.test(path)) return false;
  if (method !== "GET" && method !== "HEAD") return true;
  // Cross-site GETs may open pages, and /api/auth for the identity provider's redirect. They must not start a download.
  return headers.cookie !== undefined && /^\/api\/(?!auth\/)/.test(path);
}
