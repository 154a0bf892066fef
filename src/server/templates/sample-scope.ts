import { definitionSchema } from "@/flow/definition";
import { buildScope } from "@/flow/interpreter/scope";
import type { JsonObject } from "@/flow/json";
import { type Sample, sampleRun } from "../builder/sample-run";
import type { Scope } from "../db/scope";

export type TemplateSample = Pick<Sample, "contactId" | "orderId">;

const NO_STEPS = definitionSchema.parse({ nodes: [], edges: [] });

/** What a template could read if a purchase had started its flow. */
export async function sampleScope(scope: Scope, sample: TemplateSample = {}): Promise<JsonObject> {
  const { run, world } = await sampleRun(scope, NO_STEPS, sample);
  return buildScope(run.trigger, run.context, world);
}
