import { insertRows, lockNames, type TenantScope } from "@/server/platform/db";
import { type CheckoutState, UNKNOWN_CHECKOUT } from "./checkout-changes";
import { type CustomerState, UNKNOWN_CUSTOMER } from "./customer-changes";
import { type OrderState, UNKNOWN_ORDER } from "./order-changes";

interface States {
  order: OrderState;
  checkout: CheckoutState;
  customer: CustomerState;
}
type Kind = keyof States;

const UNKNOWN: States = { order: UNKNOWN_ORDER, checkout: UNKNOWN_CHECKOUT, customer: UNKNOWN_CUSTOMER };

/** What a store last said of some things. They stay locked, so that two snapshots of one thing take turns. */
export class StoreStates {
  private readonly changed = new Map<string, { storeId: string; kind: Kind; externalId: string; state: unknown }>();

  private constructor(
    private readonly scope: TenantScope,
    private readonly storeId: string,
    private readonly states: Map<string, unknown>,
  ) {}

  static async load(scope: TenantScope, storeId: string, ids: Record<Kind, string[]>): Promise<StoreStates> {
    const all = Object.values(ids).flat();
    if (all.length === 0) return new StoreStates(scope, storeId, new Map());
    await lockNames(
      scope,
      all.map((id) => `state ${storeId} ${id}`),
    );
    // An order that was cancelled before it had a state, by an earlier release or an import, can be reinstated too.
    const rows = await scope.tx.$queryRaw<{ key: string; state: unknown }[]>`
      SELECT 'order ' || "orderExternalId" AS key, ${JSON.stringify({ ...UNKNOWN_ORDER, isCancelled: true })}::jsonb AS state, 0 AS rank
      FROM refunds WHERE "orderExternalId" = ANY(${ids.order}::text[]) AND cancels
      UNION ALL SELECT kind || ' ' || "externalId", state, 1 FROM store_states
      WHERE "externalId" = ANY(${all}::text[]) AND "storeId" = ${storeId}::uuid
      ORDER BY rank`;
    return new StoreStates(scope, storeId, new Map(rows.map(({ key, state }) => [key, state])));
  }

  get<Of extends Kind>(kind: Of, id: string): States[Of] {
    return (this.states.get(`${kind} ${id}`) as States[Of] | undefined) ?? UNKNOWN[kind];
  }

  set<Of extends Kind>(kind: Of, externalId: string, state: States[Of] | undefined): void {
    if (!state) return;
    this.states.set(`${kind} ${externalId}`, state);
    this.changed.set(`${kind} ${externalId}`, { storeId: this.storeId, kind, externalId, state });
  }

  async save(): Promise<void> {
    await insertRows(
      this.scope.tx,
      "store_states",
      [...this.changed.values()],
      `ON CONFLICT ("tenantId", "externalId", kind, "storeId") DO UPDATE SET state = excluded.state`,
    );
  }
}
