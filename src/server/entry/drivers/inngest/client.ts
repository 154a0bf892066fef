import { eventType, Inngest } from "inngest";
import { z } from "zod";
import type { JobName, Log } from "@/server/platform/for-entry";
import { withRefusalInBody } from "./refusals";

const REQUEST_TIMEOUT_MS = 10_000;

/** Keys, addresses and dev mode come from the SDK's own `INNGEST_*` variables. */
export function createInngest(log: Log): Inngest {
  const sdkLog =
    (level: "debug" | "warn") =>
    (...parts: unknown[]) =>
      log[level](
        { source: "inngest" },
        parts.find((part) => typeof part === "string"),
      );
  return new Inngest({
    id: "millrace",
    // Log only the SDK's message string, because its other arguments can contain whole requests.
    logger: { debug: () => undefined, info: sdkLog("debug"), warn: sdkLog("debug"), error: sdkLog("warn") },
    async fetch(input, init) {
      const response = await fetch(input, { signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS), ...init });
      return String(input).includes("/fn/register") ? withRefusalInBody(response) : response;
    },
  });
}

// Only ids travel through Inngest.
const tenant = z.object({ tenantId: z.guid() });
const cohort = tenant.extend({ cohortId: z.guid() });

export const cohortMoved = eventType("millrace/cohort.moved", { schema: cohort });
export const cohortSignalled = eventType("millrace/cohort.signalled", { schema: cohort });
export const jobDue = (job: JobName) =>
  eventType(`millrace/${job}.due`, { schema: tenant.extend({ lane: z.string().optional() }) });
