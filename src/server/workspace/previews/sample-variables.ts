import { addCoupons } from "@/flow/coupons";
import { definitionSchema } from "@/flow/definition";
import { buildVariables } from "@/flow/interpreter/build-variables";
import type { JsonObject } from "@/flow/json";
import { namesOf } from "@/flow/orders/matched-items";
import type { TenantScope } from "@/server/platform/db";
import { type SampleInput, sampleRun } from "../builder/sample-run";

export type TemplateSample = Pick<SampleInput, "contactId" | "orderId">;

const NO_STEPS = definitionSchema.parse({ nodes: [], edges: [] });

/** Sample template variables, as if a purchase had started the flow and a product split had matched every item. */
export async function sampleTemplateVariables(scope: TenantScope, sample: TemplateSample = {}): Promise<JsonObject> {
  const { run, runContext } = await sampleRun(scope, NO_STEPS, sample);
  const items = run.trigger.order?.items ?? [];
  const branches = [{ id: "sample", lines: [...items.keys()], followed: true }];
  const data = { reorder: { product: namesOf(items.slice(0, 1)), days: 30, sample: 0 } };
  const variables = buildVariables(
    run.trigger,
    { ...run.context, trail: [{ nodeId: "sample", branches, data }] },
    runContext,
  );
  return addCoupons(variables, runContext.coupons);
}
