import type { FlowDefinition, FlowNode } from "./definition";
import type { NodeCatalog } from "./node-type";

/** For a definition being saved: a node that names no version was written for today's. */
export function stampVersions(definition: FlowDefinition, catalog: NodeCatalog): FlowDefinition {
  const stamp = (node: FlowNode): FlowNode => {
    const version = catalog.get(node.type)?.version ?? 1;
    return node.version === undefined && version > 1 ? { ...node, version } : node;
  };
  return { ...definition, nodes: definition.nodes.map(stamp) };
}

/** For a stored definition: brings settings up to their types' versions. What is stored does not change. */
export function upgradeDefinition(definition: FlowDefinition, catalog: NodeCatalog): FlowDefinition {
  const upgrade = (node: FlowNode): FlowNode => {
    const [type, from] = [catalog.get(node.type), node.version ?? 1];
    if (!type || from >= type.version) return node;
    try {
      return {
        ...node,
        version: type.version,
        config: type.upgrade?.(structuredClone(node.config), from) ?? node.config,
      };
    } catch {
      // Left as they are, the settings fail their check at this node alone.
      return node;
    }
  };
  return { ...definition, nodes: definition.nodes.map(upgrade) };
}
