import type { App } from "../app";
import { isBadData } from "../db/database-errors";
import { inGroups } from "../db/in-groups";
import { inTenant } from "../db/scope";
import { ingestEvents, ingestRequests, type Receipt } from "./ingest-events";

const EVENTS_A_COMMIT = 1_000;

const ingestGrouped = inGroups<unknown[], Receipt>(
  (app, tenantId, requests) => inTenant(app, tenantId, (scope) => ingestRequests(scope, requests, null)),
  { capacity: EVENTS_A_COMMIT, sizeOf: (payloads) => payloads.length },
);

/** Stores one request's events in a commit that it shares with the tenant's other requests of the moment. */
export function ingestTogether(app: App, tenantId: string, payloads: unknown[]): Promise<Receipt> {
  return ingestGrouped(app, tenantId, payloads).catch((error: unknown) => {
    if (!isBadData(error)) throw error;
    // What the database refused may have been another request's.
    return inTenant(app, tenantId, (scope) => ingestEvents(scope, payloads));
  });
}
