import type { ContactFacts, MessageContent, PastEvent, PastMessage, PastOrder } from "@/flow/facts";
import type { MessageSource } from "@/flow/intents";
import type { Program } from "@/flow/interpreter/program";
import type { RunContext } from "@/flow/interpreter/run-state";
import { leavesOf, segmentsIn } from "@/flow/rules/rule";
import { loadPastEvents, loadPastMessages, loadSegments, segmentsUsedBy } from "@/server/audience";
import { loadCouponSamples, loadPastOrders, loadReorderIntervals } from "@/server/commerce";
import { loadPublishedPosts, loadTemplates } from "@/server/content";
import { encryptedFieldsOf } from "@/server/platform";
import type { TenantScope } from "@/server/platform/db";
import { tenantFacts } from "@/server/tenancy";

type ByContact<Item> = Map<string, Item[]>;

function append<Item>(lists: ByContact<Item>, contactId: string, items: Item[] = []): void {
  const list = lists.get(contactId) ?? [];
  lists.set(contactId, list);
  for (const item of items) list.push(item);
}

/** Loads the data that a set of runs can read, in a fixed number of queries, and builds each contact's run context. */
export class RunContexts {
  private constructor(
    private readonly shared: Omit<RunContext, "contact" | "orders">,
    private readonly orders: ByContact<PastOrder>,
    private readonly events: ByContact<PastEvent>,
    private readonly messages: ByContact<PastMessage>,
  ) {}

  static async load(
    scope: TenantScope,
    programs: Pick<Program, "rules" | "templateIds" | "contentKeys" | "replenishes">[],
    contactIds: string[],
    versions: "approved" | "latest" = "approved",
    inline: MessageContent[] = [],
  ): Promise<RunContexts> {
    const rules = programs.flatMap((program) => program.rules);
    const segments: RunContext["segments"] = rules.some((rule) => segmentsIn(rule).length > 0)
      ? await loadSegments(scope)
      : new Map();
    const segmentRules = [...segmentsUsedBy(rules, segments)].flatMap((id) => segments.get(id)?.rule ?? []);
    const leaves = contactIds.length ? [...rules, ...segmentRules].flatMap(leavesOf) : [];
    const orderFilters = leaves.flatMap((leaf) => ("orders" in leaf ? [leaf.orders] : []));
    const eventFilters = leaves.flatMap((leaf) => ("events" in leaf ? [leaf.events] : []));
    const intervals = programs.some((program) => program.replenishes) ? await loadReorderIntervals(scope) : undefined;
    const needsItems = !!intervals || orderFilters.some(({ skus, categories }) => skus?.length || categories?.length);

    const templates = await loadTemplates(
      scope,
      programs.flatMap((program) => program.templateIds),
      versions,
    );
    const content = await loadPublishedPosts(
      scope,
      programs.flatMap((program) => program.contentKeys),
      [...templates.values(), ...inline],
    );
    return new RunContexts(
      {
        now: scope.now,
        tenant: tenantFacts(scope.tenant),
        segments,
        templates,
        content,
        coupons: await loadCouponSamples(scope),
        reorderIntervals: intervals && ((sku) => intervals.get(sku)),
        encrypted: scope.tenant.encryptedFields ? encryptedFieldsOf(scope.tenant) : undefined,
      },
      orderFilters.length || intervals ? await loadPastOrders(scope, contactIds, needsItems) : new Map(),
      eventFilters.length ? await loadPastEvents(scope, contactIds, eventFilters) : new Map(),
      leaves.some((leaf) => "messages" in leaf) ? await loadPastMessages(scope, contactIds) : new Map(),
    );
  }

  /** Loads only what these programs' messages read, and what `words` do. */
  static forWriting(scope: TenantScope, programs: Program[], words: MessageSource[]): Promise<RunContexts> {
    const needs = programs.map(({ templateIds, contentKeys }) => ({ rules: [], templateIds, contentKeys }));
    const templateIds = words.flatMap((source) => ("templateId" in source ? source.templateId : []));
    const inline = words.flatMap((source) => ("templateId" in source ? [] : source));
    return RunContexts.load(scope, [...needs, { rules: [], templateIds, contentKeys: [] }], [], "approved", inline);
  }

  of(contact: ContactFacts | null): RunContext {
    const id = contact?.id ?? "";
    return {
      ...this.shared,
      contact,
      orders: this.orders.get(id) ?? [],
      events: this.events.get(id),
      messages: this.messages.get(id),
    };
  }

  useRefunds(refunds: RunContext["refunds"]): void {
    this.shared.refunds = refunds;
  }

  addOrder(contactId: string, order: PastOrder): void {
    append(this.orders, contactId, [order]);
  }

  addEvent(contactId: string, event: PastEvent): void {
    append(this.events, contactId, [event]);
  }

  merge(fromId: string, intoId: string): void {
    append(this.orders, intoId, this.orders.get(fromId));
    append(this.events, intoId, this.events.get(fromId));
    append(this.messages, intoId, this.messages.get(fromId));
  }
}
