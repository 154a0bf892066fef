import { v7 as newId } from "uuid";
import type { MessageSource } from "@/flow/intents";
import type { JsonObject } from "@/flow/json";
import { insertRows } from "../db/bulk";
import type { Scope } from "../db/scope";
import type { Placed } from "../runs/carry-out-intents";

export interface HeldSource {
  words: MessageSource;
  variables: JsonObject;
}

/** Puts messages in the outbox, in the transaction of the step that made them. */
export async function queueMessages(scope: Scope, intents: Placed<"message">[]): Promise<void> {
  const rows = intents.map(
    ({ run, contact, nodeId, to, subject, html, text, source, variables, heldBecause, skippedBecause }) => {
      const status = skippedBecause ? "skipped" : heldBecause ? "held" : "queued";
      return {
        id: newId(),
        runId: run.id,
        flowId: run.flowId,
        nodeId,
        // A message to another address is not the contact's, and their consent says nothing about it.
        contactId: !to || to === contact?.email ? run.contactId : null,
        to,
        subject,
        html,
        text,
        status,
        reason: skippedBecause ?? heldBecause ?? null,
        source: status === "held" ? ({ words: source, variables } satisfies HeldSource) : null,
        dueAt: status === "queued" ? scope.now : null,
        createdAt: scope.now,
      };
    },
  );
  await insertRows(scope.tx, "messages", rows, `ON CONFLICT ("tenantId", "runId", "nodeId", "to") DO NOTHING`);
  if (rows.some((row) => row.dueAt)) scope.wake({ job: "deliver-messages" });
}
