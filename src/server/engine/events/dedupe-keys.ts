import { createHmac } from "node:crypto";
import { CANCEL_EVENT, PURCHASE_EVENT, REFUND_EVENT } from "@/flow/facts";
import { readPath } from "@/flow/json";
import { identifier, isOrderChange } from "@/server/commerce";
import { insertRows, type TenantScope } from "@/server/platform/db";

type DedupeKeyKind = "event" | "order";

interface InsertedEvent {
  id: string;
  messageId: string | null;
  name: string | null;
  payload: unknown;
  status: string;
}

/** Keyed by the link secret rather than the vault, because ingest must work while the master key is unavailable. */
function hashOf({ tenant }: TenantScope, kind: DedupeKeyKind, id: string): string {
  return createHmac("sha256", tenant.linkSecret).update(`spent ${kind}\n${id}`).digest().toString("base64url", 0, 15);
}

async function findRecordedKeys({ tx }: TenantScope, hashes: string[]): Promise<Set<string>> {
  const rows = await tx.$queryRaw<{ hash: string }[]>`SELECT hash FROM spent_ids WHERE hash = ANY(${hashes}::text[])`;
  return new Set(rows.map(({ hash }) => hash));
}

/** The order that a purchase, a change, a refund or a cancellation is about. */
export function orderIdIn({ name, payload }: Pick<InsertedEvent, "name" | "payload">): string | null {
  if (name !== PURCHASE_EVENT && name !== REFUND_EVENT && name !== CANCEL_EVENT && !isOrderChange(name)) return null;
  const read = (key: string) => identifier.safeParse(readPath(payload, `properties.${key}`)).data;
  return read("order_id") ?? read("orderId") ?? null;
}

export async function recordDedupeKeys(scope: TenantScope, kind: DedupeKeyKind, ids: (string | null)[]): Promise<void> {
  const rows = ids.flatMap((id) => (id ? [{ hash: hashOf(scope, kind, id) }] : []));
  if ((await insertRows(scope.tx, "spent_ids", rows, "ON CONFLICT DO NOTHING")) > 0)
    await scope.tx.tenant.updateMany({ where: { hasSpentIds: false }, data: { hasSpentIds: true } });
}

export async function erasedOrders(scope: TenantScope, ids: string[]): Promise<Set<string>> {
  if (!scope.tenant.hasSpentIds) return new Set();
  const recorded = await findRecordedKeys(
    scope,
    ids.map((id) => hashOf(scope, "order", id)),
  );
  return new Set(ids.filter((id) => recorded.has(hashOf(scope, "order", id))));
}

/**
 * Deletes just-inserted events that duplicate a removed event or refer to an erased order, and returns how many. Call
 * it after the insert: the insert waits for any removal in progress, so that removal's dedupe keys are then visible.
 */
export async function dropDuplicateEvents(scope: TenantScope, events: InsertedEvent[]): Promise<number> {
  if (!scope.tenant.hasSpentIds) return 0;
  const keys = events
    .filter(({ status }) => status === "pending")
    .flatMap((event) =>
      (
        [
          ["event", event.messageId],
          ["order", orderIdIn(event)],
        ] as const
      ).flatMap(([kind, id]) => (id ? [{ id: event.id, hash: hashOf(scope, kind, id) }] : [])),
    );
  const recorded = await findRecordedKeys(
    scope,
    keys.map(({ hash }) => hash),
  );
  if (recorded.size === 0) return 0;
  const ids = keys.filter(({ hash }) => recorded.has(hash)).map(({ id }) => id);
  return scope.tx.$executeRaw`DELETE FROM events WHERE id = ANY(${ids}::uuid[])`;
}
