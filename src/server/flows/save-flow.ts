import type { FlowDefinition } from "@/flow/definition";
import { stampVersions } from "@/flow/node-versions";
import { asJson } from "../db/bulk";
import type { Flow } from "../db/generated/client";
import type { Scope } from "../db/scope";
import { found } from "../refusal";

export async function createFlow(
  { app, tx, now }: Scope,
  { name, definition }: { name: string; definition: FlowDefinition },
): Promise<{ id: string }> {
  return tx.flow.create({
    data: { name, draft: asJson(stampVersions(definition, app.nodes)), createdAt: now, updatedAt: now },
    select: { id: true },
  });
}

export async function updateFlow(
  scope: Scope,
  { id, name, definition }: { id: string; name?: string; definition?: FlowDefinition },
): Promise<{ id: string }> {
  await lockFlow(scope, id);
  await scope.tx.flow.updateMany({
    where: { id },
    data: { name, draft: definition && asJson(stampVersions(definition, scope.app.nodes)), updatedAt: scope.now },
  });
  return { id };
}

/** Whatever changes a flow, its versions or their approvals takes this first. */
export async function lockFlow({ tx }: Scope, id: string): Promise<Flow> {
  const [flow] = await tx.$queryRaw<Flow[]>`SELECT * FROM flows WHERE id = ${id}::uuid FOR NO KEY UPDATE`;
  return found(flow, "flow");
}
