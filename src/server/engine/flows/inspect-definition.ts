import type { FlowDefinition } from "@/flow/definition";
import { checkEncryptedUse } from "@/flow/encryption/check-flow";
import { inspectFlow } from "@/flow/validation/inspect-flow";
import type { Inspection } from "@/flow/validation/inspection";
import { loadNames } from "@/server/audience";
import { checkTemplateTags } from "@/server/content";
import { encryptedFieldsOf } from "@/server/platform";
import type { TenantScope } from "@/server/platform/db";
import { checkConnectionKinds } from "@/server/tenancy";
import { readDefinition } from "./save-flow";

export interface FlowDiagramData extends Inspection {
  definition: FlowDefinition;
}

/** A definition with its cards and its problems. */
export async function inspectDefinition(scope: TenantScope, stored: unknown): Promise<FlowDiagramData> {
  const definition = readDefinition(scope, stored);
  const { nodes } = scope.app;
  const { cards, issues } = inspectFlow(definition, nodes, await loadNames(scope, definition));
  const misuses = [
    ...checkEncryptedUse(definition, nodes, encryptedFieldsOf(scope.tenant)),
    ...(await checkConnectionKinds(scope, definition)),
    ...(await checkTemplateTags(scope, definition)),
  ];
  for (const card of cards) card.issues.push(...misuses.filter(({ nodeId }) => nodeId === card.id));
  return { definition, cards, issues: [...issues, ...misuses] };
}
