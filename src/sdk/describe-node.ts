import type { Exit } from "@/flow/node-type";
import { defaultsOf } from "@/flow/settings/compile-settings";
import type { DefinedNode } from "./define-node";

function defaultExits(node: DefinedNode): Exit[] {
  try {
    return node.exits(defaultsOf(node.settingsJsonSchema)).filter(({ id }) => typeof id === "string");
  } catch {
    // Its exits come from a setting that has no default.
    return [];
  }
}

/** A node type as plain JSON, for palettes, forms and the reference. */
export function describeNode(node: DefinedNode) {
  const { type, version, label, description, category, icon, color, tags, author, docsUrl } = node;
  return {
    type,
    version,
    label,
    description,
    category,
    icon,
    color,
    tags,
    author,
    docsUrl,
    estimatedDurationMs: node.estimatedDurationMs,
    capabilities: node.capabilities,
    extension: node.extension ?? null,
    runsOutside: node.execute !== undefined,
    retry: node.retry,
    timeoutSeconds: node.timeoutSeconds,
    settingsSchema: node.settingsJsonSchema,
    inputSchema: node.inputJsonSchema,
    outputSchema: node.outputJsonSchema,
    defaults: defaultsOf(node.settingsJsonSchema),
    exits: defaultExits(node),
    derivesExits: node.derivesExits,
  };
}
