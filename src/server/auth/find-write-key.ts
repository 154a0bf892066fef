import type { App } from "../app";
import { findKeyByHash, type KeyInUse } from "../cross-tenant/tenants";
import { hashSecret } from "./secrets";

/** How long a busy key's lookup is used again, and so how long it can outlive being revoked. */
const BUSY_REUSE_MS = 250;

type Lookups = Map<string, { found: Promise<KeyInUse | undefined>; isBusy: boolean }>;
const lookupsOf = new WeakMap<App, Lookups>();

/** A key is busy when a request brings it while another's lookup is still under way. */
export function findWriteKey(app: App, writeKey: string): Promise<KeyInUse | undefined> {
  const lookups: Lookups = lookupsOf.get(app) ?? new Map();
  lookupsOf.set(app, lookups);
  const hash = hashSecret(writeKey);
  const earlier = lookups.get(hash);
  if (earlier) return Object.assign(earlier, { isBusy: true }).found;

  const lookup = { found: findKeyByHash(app, hash), isBusy: false };
  const forget = (): void => void lookups.delete(hash);
  lookups.set(hash, lookup);
  lookup.found.then(() => (lookup.isBusy ? void setTimeout(forget, BUSY_REUSE_MS).unref() : forget()), forget);
  return lookup.found;
}
