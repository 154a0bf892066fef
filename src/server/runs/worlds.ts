import type { ContactFacts, PastOrder } from "@/flow/facts";
import type { Program } from "@/flow/interpreter/program";
import type { World } from "@/flow/interpreter/run-state";
import { leavesOf, segmentsIn } from "@/flow/rules/rule";
import { loadPublishedContent } from "../content/load-published-content";
import { type Scope, tenantFacts } from "../db/scope";
import { loadPastOrders } from "../orders/load-past-orders";
import { loadSegments, segmentsUsedBy } from "../segments/segments";
import { loadTemplates } from "../templates/get-template";

/** The facts that a set of runs can consult, loaded in a few queries however many runs there are. */
export class Worlds {
  private constructor(
    private readonly shared: Omit<World, "contact" | "orders">,
    private readonly orders: Map<string, PastOrder[]>,
  ) {}

  static async load(
    scope: Scope,
    programs: Program[],
    contactIds: string[],
    versions: "approved" | "latest" = "approved",
  ): Promise<Worlds> {
    const rules = programs.flatMap((program) => program.rules);
    const segments: World["segments"] = rules.some((rule) => segmentsIn(rule).length > 0)
      ? await loadSegments(scope)
      : new Map();
    const segmentRules = [...segmentsUsedBy(rules, segments)].flatMap((id) => segments.get(id)?.rule ?? []);
    const filters = [...rules, ...segmentRules]
      .flatMap(leavesOf)
      .flatMap((leaf) => ("orders" in leaf ? [leaf.orders] : []));
    const needsItems = filters.some(({ skus, categories }) => skus?.length || categories?.length);

    const orders =
      filters.length && contactIds.length
        ? await loadPastOrders(scope, contactIds, needsItems)
        : new Map<string, PastOrder[]>();
    const templates = await loadTemplates(
      scope,
      programs.flatMap((program) => program.templateIds),
      versions,
    );
    const content = await loadPublishedContent(
      scope,
      programs.flatMap((program) => program.contentKeys),
      templates.values(),
    );
    return new Worlds({ now: scope.now, tenant: tenantFacts(scope.tenant), segments, templates, content }, orders);
  }

  of(contact: ContactFacts | null): World {
    return { ...this.shared, contact, orders: (contact && this.orders.get(contact.id)) ?? [] };
  }

  addOrder(contactId: string, order: PastOrder): void {
    this.orders.set(contactId, [...(this.orders.get(contactId) ?? []), order]);
  }
}
