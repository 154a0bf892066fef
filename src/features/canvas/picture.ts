import type { Tone } from "@/components/tones";

/** All that the canvas knows about a node. It never looks at a node's type or settings. */
export interface NodeCard {
  id: string;
  label: string;
  icon: string;
  color: Tone;
  summary: string;
  exits: { id: string; label: string }[];
  issues: { message: string }[];
}

export interface Picture {
  definition: { edges: { source: string; exit?: string; target: string }[] };
  cards: NodeCard[];
}

export interface NodeCounts {
  entered: number;
  waiting: number;
  failed: number;
}

/** Where one run has been, and where it stands if it has not finished. */
export interface RunPath {
  steps: { nodeId: string; exit: string | null }[];
  current?: { nodeId: string; state: "active" | "failed" | "stopped" };
}

export const DEFAULT_EXIT = "next";
