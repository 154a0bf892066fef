import { readKey } from "@/flow/json";
import { UNIT_MS } from "@/flow/time";
import type { ExternalReply } from "@/server/tenancy";
import { StoreBusy, StoreProblem } from "../store-api";
import { StoreOverwhelmed } from "../store-request";

const KEYS_PAGE = "WooCommerce, Settings, Advanced, REST API";
const DEFAULT_WAIT_MS = UNIT_MS.minutes;
/** PHP ran out of time or memory, or a proxy tired of waiting for it. */
const OVERWHELMED = [500, 502, 504, 524];

/** The key is not good for this request. */
export class KeyRefused extends StoreProblem {}

/** WordPress answered, but has no such route: WooCommerce is off, or too old for it. */
export class NoSuchRoute extends StoreProblem {}

/** WordPress's code for an error. Nothing else of a reply is quoted, since it can echo the key. */
export function errorCodeOf(body: unknown): string | undefined {
  const code = readKey(body, "code");
  return typeof code === "string" && /^(?!c[ks]_)[a-z_]{1,80}$/.test(code) ? code : undefined;
}

function waitMsOf(retryAfter: string | undefined, now: Date): number {
  const ms = /^\d+$/.test(retryAfter ?? "") ? Number(retryAfter) * 1_000 : Date.parse(retryAfter ?? "") - now.getTime();
  return Number.isNaN(ms) ? DEFAULT_WAIT_MS : Math.min(Math.max(ms, 1_000), UNIT_MS.hours);
}

function refusal(status: number, body: unknown, address: string): StoreProblem {
  const message = String(readKey(body, "message"));
  if (!errorCodeOf(body))
    return new StoreProblem(
      `Something in front of WordPress, such as a firewall or a password, refused the request (${status}). ` +
        `Let Millrace through to ${address}/wp-json/wc/v3/.`,
    );
  if (/timestamp/i.test(message))
    return new StoreProblem("The shop's clock is over 15 minutes from this server's, so it refuses every request.");
  if (/signature/i.test(message))
    return new KeyRefused(
      "WooCommerce refused the request's signature. Check the consumer secret, and that the address is exactly the " +
        "Site Address under Settings, General.",
    );
  return new KeyRefused(
    `WooCommerce refused the key. Under ${KEYS_PAGE}, make one with Read/Write permission for an administrator or a ` +
      "shop manager, and connect with that.",
  );
}

export function errorOf({ status, headers }: ExternalReply, body: unknown, address: string, now: Date): Error {
  const code = errorCodeOf(body);
  const answered = `The shop answered ${status}${code ? ` (${code})` : ""}.`;
  if (status === 429 || (status === 503 && headers["retry-after"]))
    return new StoreBusy(waitMsOf(headers["retry-after"], now));
  if (OVERWHELMED.includes(status)) return new StoreOverwhelmed(answered, true);
  if (status >= 500) return new StoreProblem(answered, true);
  if (status === 401 || status === 403) return refusal(status, body, address);
  if (code === "rest_no_route")
    return new NoSuchRoute(`WordPress at ${address} has no WooCommerce API. Check that WooCommerce is active.`);
  if (code) return new StoreProblem(answered);
  // A page that says the shop is being worked on can come with any status.
  return new StoreProblem(`No WooCommerce API answered at ${address}. Check the shop's address.`, true);
}
