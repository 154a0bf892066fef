import type { IncomingMessage } from "node:http";
import type { Config } from "../config";
import { isFromTrustedProxy } from "./client-address";

/** Load balancers, Prometheus and Inngest reach an instance directly. */
const INTERNAL_PATH = /^\/api\/(health|metrics|inngest)(\?|$)/;

/** A wrong yes is an endless redirect, so doubt means no. */
function cameInPlain(config: Config, request: IncomingMessage): boolean {
  const { headers } = request;
  const protocol = String(headers["x-forwarded-proto"] ?? "").toLowerCase();
  // Believed from anyone, since a false claim exposes only the one who makes it.
  if (protocol.includes("https")) return false;
  if (config.trustedProxies?.length) return protocol === "http" || !isFromTrustedProxy(config, request);
  // An inner proxy may say "http" of a request that an outer one took over TLS. Browsers send Sec-Fetch-Site over TLS.
  return protocol === "http" && Boolean(headers.accept?.includes("text/html")) && !headers["sec-fetch-site"];
}

/** Where to send a request that should have come over TLS. The host is always APP_URL's. */
export function httpsRedirect(config: Config, request: IncomingMessage): string | undefined {
  const path = request.url?.startsWith("/") ? request.url : "/";
  if (!config.appUrl.startsWith("https:") || INTERNAL_PATH.test(path)) return undefined;
  return cameInPlain(config, request) ? config.appUrl + path : undefined;
}
