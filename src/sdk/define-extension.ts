import type { DefinedNode } from "./define-node";

export interface Extension {
  /** Lower-case letters, digits and hyphens. Each node's type starts with it and a colon: `acme:loyalty-points`. */
  name: string;
  version?: string;
  description?: string;
  nodes: readonly DefinedNode[];
}

/** What an extension's package exports by default. It is checked as it loads, so that one bad node costs no other. */
export function defineExtension(extension: Extension): Extension {
  return extension;
}
