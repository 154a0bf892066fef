import { encryptedValuesIn } from "@/flow/encryption/encrypted-fields";
import { CHECKOUT_EVENTS } from "@/flow/facts";
import type { JsonObject } from "@/flow/json";
import { CHECKOUT_MOVED, checkoutOf, endedByClosing, isCheckoutEvent } from "@/flow/orders/checkout-endings";
import { type CheckoutRow, CheckoutWriter } from "@/server/commerce";
import { encryptedFieldsOf, found } from "@/server/platform";
import { type Event, Prisma, type TenantScope } from "@/server/platform/db";
import type { IncomingEvent } from "../events/read-event";
import { loadProgramsOf } from "../flows/load-programs";
import { exitRuns } from "../runs/control-runs";
import { lockLiveRuns, saveLiveRuns } from "../runs/live-runs";
import { reviveRuns } from "../runs/revive-runs";

/** What a slice's events do to checkouts, and through them to the runs that those started. */
export class CheckoutEffects {
  private readonly touched = new Set<CheckoutRow>();
  private readonly reopened = new Set<CheckoutRow>();
  private readonly baskets = new Map<string, JsonObject>();

  private constructor(
    private readonly scope: TenantScope,
    readonly writer: CheckoutWriter,
  ) {}

  static async load(scope: TenantScope, events: IncomingEvent[]): Promise<CheckoutEffects> {
    const ids = events.flatMap(({ checkoutId }) => checkoutId ?? []);
    return new CheckoutEffects(scope, await CheckoutWriter.load(scope, ids));
  }

  /**
   * The order that a checkout's event comes too late for. A site of one's own may use an id again for a new checkout,
   * so there it is late only if it happened before the order.
   */
  closedBy(row: Event, { name, checkoutId = "", storeId }: IncomingEvent): string | undefined {
    if (!isCheckoutEvent(name)) return undefined;
    const isLate = ({ orderId, closedAt }: CheckoutRow): boolean =>
      !!orderId && !!closedAt && (!!storeId || row.occurredAt < closedAt);
    return this.writer.of(checkoutId).find(isLate)?.orderId ?? undefined;
  }

  /** Returns the rows that it closed, and whether it took up again a checkout that had gone to another address. */
  apply(row: Event, event: IncomingEvent, contactId: string): { closed: CheckoutRow[]; resumes?: boolean } {
    const { name, checkoutId, order, change, properties } = event;
    if (!checkoutId) return { closed: [] };
    const open = this.writer.open(checkoutId);
    const close = (rows: CheckoutRow[], orderId: string | null, isPaid = false): CheckoutRow[] => {
      for (const one of rows) {
        this.writer.change(one, { closedAt: row.occurredAt, orderId, bought: isPaid && one.contactId === contactId });
        this.touched.add(one);
      }
      return rows;
    };
    const orderId = order?.id ?? change?.orderId;
    if (orderId) {
      // A store keeps its late checkouts from becoming events. For the tracking API, this row does.
      const isUnheardOf = !event.storeId && this.writer.of(checkoutId).length === 0;
      if (isUnheardOf) close([this.writer.add(checkoutId, contactId, row.occurredAt)], orderId, true);
      return { closed: close(open, orderId, !!order || change?.isPaid) };
    }

    if (!row.historic) this.baskets.set(checkoutId, { ...this.baskets.get(checkoutId), ...properties });
    for (const one of open) this.touched.add(one);
    if (name !== CHECKOUT_EVENTS.started && open.length > 0) return { closed: [] };
    const closed = close(
      open.filter((one) => one.contactId !== contactId),
      null,
    );
    const own = this.writer.of(checkoutId).findLast((one) => one.contactId === contactId && !one.orderId);
    const resumes = !!own?.closedAt;
    if (own && resumes) {
      this.writer.change(own, { closedAt: null, orderId: null, bought: false });
      this.reopened.add(own);
    }
    this.touched.add(own ?? this.writer.add(checkoutId, contactId, row.occurredAt));
    return { closed, resumes };
  }

  /** After the slice's contacts and runs are saved. `asMerged` gives the contact that an id now leads to. */
  async settle(asMerged: (contactId: string) => string): Promise<void> {
    const { scope } = this;
    if (this.touched.size === 0) return;
    const rows = new Map([...this.touched].map((row) => [`${row.externalId} ${asMerged(row.contactId)}`, row]));
    for (const row of this.reopened)
      if (!row.closedAt) await reviveRuns(scope, asMerged(row.contactId), [CHECKOUT_MOVED]);
    const runs = await lockLiveRuns(
      scope,
      Prisma.sql`"contactId" = ANY(${[...rows.values()].map(({ contactId }) => asMerged(contactId))}::uuid[])
        AND trigger #>> '{event,name}' = ANY(${Object.values(CHECKOUT_EVENTS)}::text[])`,
    );
    const programs = await loadProgramsOf(scope, runs);
    const [updated, fields] = [[] as typeof runs, encryptedFieldsOf(scope.tenant)];
    const endings = new Map<string, string>();
    for (const run of runs) {
      const row = rows.get(`${checkoutOf(run.trigger)} ${run.contactId}`);
      const [{ event }, basket] = [run.trigger, row && this.baskets.get(row.externalId)];
      const program = found(programs.get(run.versionId), "version");
      const reason = row?.closedAt && endedByClosing(program, { ...row, checkoutId: row.externalId });
      if (reason) endings.set(run.id, reason);
      if (reason || !event || !basket) continue;
      if (encryptedValuesIn(fields, basket).length > 0) run.context.secret ??= "outputs";
      updated.push({
        ...run,
        trigger: { ...run.trigger, event: { ...event, properties: { ...event.properties, ...basket } } },
      });
    }
    await exitRuns(scope, endings);
    await saveLiveRuns(scope, updated);
  }
}
