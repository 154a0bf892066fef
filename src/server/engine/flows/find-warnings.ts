import type { FlowDefinition } from "@/flow/definition";
import type { ProductFilter } from "@/flow/facts";
import { formatList } from "@/flow/format-text";
import { compileProgram, type Program } from "@/flow/interpreter/program";
import { leavesOf } from "@/flow/rules/rule";
import type { Issue } from "@/flow/validation/inspection";
import type { TenantScope } from "@/server/platform/db";
import { found } from "@/server/platform";
import { findCouponWarnings } from "../coupons/find-coupon-warnings";
import { readDefinition } from "./save-flow";
import { draftOf } from "./sealed-definitions";

const MAX_NAMED = 5;

function productFiltersOf({ nodes }: Program): (ProductFilter & { nodeId: string })[] {
  return [...nodes].flatMap(([nodeId, { node, implementation }]) => {
    if (!implementation || implementation.settings.problems.length > 0) return [];
    const { rules, unresolved } = implementation.settings;
    const branches = node.type === "product-split" ? (unresolved as { branches: ProductFilter[] }).branches : [];
    const ofRules = rules
      .flatMap(({ rule }) => leavesOf(rule))
      .flatMap((leaf) => ("orders" in leaf ? leaf.orders : []));
    return [...branches, ...ofRules].map(({ skus, categories }) => ({ nodeId, skus, categories }));
  });
}

/** Categories and SKUs that no product has, and that therefore match no order. */
async function productWarnings({ tx, tenant }: TenantScope, program: Program): Promise<Issue[]> {
  const filters = productFiltersOf(program);
  if (filters.length === 0) return [];
  const all = (key: keyof ProductFilter): string[] => filters.flatMap((filter) => filter[key] ?? []);
  const rows = await tx.$queryRaw<{ name: string }[]>`
    SELECT 'categories ' || unnest(categories) AS name FROM catalogue WHERE categories && ${all("categories")}::text[]
    UNION SELECT 'skus ' || unnest(ARRAY[sku, "parentSku"]) FROM products
    WHERE sku = ANY(${all("skus")}::text[]) OR "parentSku" = ANY(${all("skus")}::text[])`;
  const known = new Set(rows.map(({ name }) => name));
  const why = {
    categories: "Stores send no category with an order, and there is no catalogue to look it up in.",
    skus: "An order names only the variant that was bought, and there is no catalogue to find its product in.",
  };
  return filters.flatMap(({ nodeId, ...filter }) =>
    (["categories", "skus"] as const).flatMap((key) => {
      const unknown = filter[key]?.filter((name) => !known.has(`${key} ${name}`)) ?? [];
      if (unknown.length === 0) return [];
      const names = formatList(
        unknown.slice(0, MAX_NAMED).map((name) => `“${name}”`),
        "or",
      );
      const advice = tenant.hasCatalogue
        ? "Check the spelling on the Products screen."
        : `${why[key]} Connect your store, or import your products.`;
      return {
        nodeId,
        message: `No product has the ${key === "skus" ? "SKU" : "category"} ${names}, so that cannot match yet. ${advice}`,
      };
    }),
  );
}

/** What is valid, and so does not stop publishing, but will not do what was meant with this shop's data. */
export async function findWarnings(scope: TenantScope, definition: FlowDefinition): Promise<Issue[]> {
  const program = compileProgram(definition, scope.app.nodes);
  return [...(await productWarnings(scope, program)), ...(await findCouponWarnings(scope, program))];
}

export async function listDraftWarnings(scope: TenantScope, { id }: { id: string }): Promise<{ warnings: Issue[] }> {
  const flow = found(await scope.tx.flow.findFirst({ where: { id } }), "flow");
  return { warnings: await findWarnings(scope, readDefinition(scope, draftOf(scope, flow))) };
}
