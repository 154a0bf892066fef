import type { FlowDefinition } from "@/flow/definition";
import { compileSettings } from "@/flow/settings/compile-settings";
import { foreignTagComplaints } from "@/flow/text/foreign-tags";
import type { Issue } from "@/flow/validation/inspection";
import type { TenantScope } from "@/server/platform/db";
import { loadTemplates } from "./get-template";

/** Names other products' merge tags in the live versions of a flow's templates. Saving refuses them, but old ones remain. */
export async function checkTemplateTags(scope: TenantScope, { nodes }: FlowDefinition): Promise<Issue[]> {
  const uses = nodes.flatMap(({ id: nodeId, type: name, config }) => {
    const type = scope.app.nodes.get(name);
    const references = type ? compileSettings(type, config).references : [];
    return references.filter(({ kind }) => kind === "template").map(({ id, path }) => ({ id, nodeId, path }));
  });
  const templates = await loadTemplates(
    scope,
    uses.map(({ id }) => id),
  );
  const complaints = new Map(
    [...templates].map(([id, { subject, body }]) => [id, new Set([subject, body].flatMap(foreignTagComplaints))]),
  );
  return uses.flatMap(({ id, nodeId, path }) =>
    [...(complaints.get(id) ?? [])].map((complaint) => ({ nodeId, path, message: `The template ${complaint}` })),
  );
}
