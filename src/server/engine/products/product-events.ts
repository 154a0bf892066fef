import { v7 as newId } from "uuid";
import type { JsonObject } from "@/flow/json";
import { insertRows, type TenantScope } from "@/server/platform/db";

export interface ProductEvent {
  contactId: string;
  /** Of two events that have the same one, only the first is stored. */
  messageId: string;
  properties: JsonObject;
}

export async function emitProductEvents(scope: TenantScope, name: string, events: ProductEvent[]): Promise<void> {
  const rows = events.map(({ properties, ...event }) => ({
    ...{
      id: newId(),
      type: "track",
      name,
      payload: { event: name, properties },
      status: "pending",
      source: "catalogue",
    },
    ...{ ...event, occurredAt: scope.now, receivedAt: scope.now },
  }));
  if ((await insertRows(scope.tx, "events", rows, `ON CONFLICT ("tenantId", "messageId") DO NOTHING`)) > 0)
    scope.wake({ job: "process-events" });
}
