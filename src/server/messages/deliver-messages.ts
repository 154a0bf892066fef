import { setTimeout as sleep } from "node:timers/promises";
import type { App } from "../app";
import { bookSlot } from "../cross-tenant/rate-limits";
import { inTenant, type Scope } from "../db/scope";
import { claimBatch, takeDueBatch } from "./claim-batch";
import { claimMessages } from "./claim-messages";
import type { RemoteProvider } from "./providers/provider";
import { providerFor } from "./providers/provider-for";
import { recordResult } from "./record-result";
import { settleMessages } from "./settle-messages";

const MAILBOX_SLICE = 500;
/** Requests do not arrive exactly as they were spaced. */
const SPACING_MARGIN = 1.1;

/** Sends one batch of a tenant's due messages. No transaction is open while the provider is being called. */
export async function deliverMessages(app: App, tenantId: string): Promise<number> {
  const start = await inTenant(
    app,
    tenantId,
    async (scope): Promise<number | { flowId: string; provider: RemoteProvider }> => {
      const flowId = await nextFlow(scope);
      if (!flowId) return 0;
      const provider = providerFor(app, scope.tenant);
      return provider.name === "mailbox" ? deliverToMailbox(scope, flowId) : { flowId, provider };
    },
  );
  if (typeof start === "number") return start;
  const { flowId, provider } = start;

  // The wait comes before the claim, so that consent is checked at the last moment.
  const wait = await bookSlot(app, provider.account, (SPACING_MARGIN * 1_000) / provider.requestsPerSecond);
  if (wait >= 1) await sleep(wait);
  const { handled, attempt } = await inTenant(app, tenantId, (scope) => claimBatch(scope, flowId, provider));
  if (!attempt) return handled;

  const result = await provider.send(attempt.batch.id, attempt.batch.from, attempt.messages);
  app.metrics.providerRequests.inc({ result: result.kind });
  if (result.kind !== "accepted")
    app.log.warn({ tenantId, batchId: attempt.batch.id, result: result.kind }, "The provider did not accept a batch");
  await inTenant(app, tenantId, (scope) => recordResult(scope, attempt, result));
  return handled;
}

/** A batch holds one flow's messages, so that pausing a flow stops no other's retries. Flows take turns by chance. */
async function nextFlow({ tx, now }: Scope): Promise<string | undefined> {
  const [flow] = await tx.$queryRaw<{ id: string }[]>`
    SELECT id FROM flows f WHERE "pausedAt" IS NULL AND ${now} >= least(
      (SELECT min("dueAt") FROM messages WHERE "flowId" = f.id), (SELECT min("dueAt") FROM batches WHERE "flowId" = f.id))
    ORDER BY random() LIMIT 1`;
  return flow?.id;
}

async function deliverToMailbox(scope: Scope, flowId: string): Promise<number> {
  // A batch can be left from when there was a provider.
  const { handled: abandoned } = await takeDueBatch(scope, flowId, undefined);
  const { handled, sendable } = await claimMessages(scope, flowId, MAILBOX_SLICE);
  const from = scope.app.config.emailFrom;
  await settleMessages(
    scope,
    sendable.map(({ id }) => ({ id, status: "sent", from, provider: "mailbox" })),
  );
  return abandoned + handled;
}
