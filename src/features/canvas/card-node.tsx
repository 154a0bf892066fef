import { Handle, Position, type Node, type NodeProps } from "@xyflow/react";
import clsx from "clsx";
import { Check } from "lucide-react";
import { Badge, type StatusLook } from "@/components/badge";
import { formatNumber } from "@/components/format";
import { NodeIcon } from "./node-icon";
import type { NodeCard, NodeCounts } from "./picture";

export type Visit = "passed" | "active" | "failed" | "stopped" | "unvisited";
export type CardNodeType = Node<{ card: NodeCard; counts?: NodeCounts; visit?: Visit }, "card">;
export type EndNodeType = Node<{ reached: boolean }, "end">;

const FRAMES: Record<Visit, string> = {
  passed: "border-accent bg-raised",
  active: "border-accent bg-raised ring-4 ring-accent/20",
  failed: "border-rose bg-raised ring-4 ring-rose/20",
  stopped: "border-field bg-raised",
  unvisited: "border-dashed border-line-strong bg-page text-muted",
};
const MARKS: Partial<Record<Visit, StatusLook>> = {
  active: { label: "Here now", tone: "accent" },
  failed: { label: "Failed here", tone: "rose" },
  stopped: { label: "Stopped here", tone: "slate" },
};
const HANDLE = "size-0 min-h-0 min-w-0 opacity-0";

export function CardNode({ data: { card, counts, visit } }: NodeProps<CardNodeType>) {
  const mark = visit
    ? MARKS[visit]
    : card.issues.length > 0
      ? ({ label: "Needs setting up", tone: "amber" } as const)
      : undefined;
  return (
    <div
      title={card.summary}
      className={clsx(
        "shadow-card pointer-events-auto flex size-full flex-col rounded-xl border",
        visit ? FRAMES[visit] : mark ? "border-amber bg-raised" : "border-line-strong bg-raised",
      )}
    >
      <Handle type="target" position={Position.Top} className={HANDLE} />
      <div className="flex min-h-0 flex-1 items-center gap-3 px-3">
        <NodeIcon icon={card.icon} color={card.color} />
        <div className="min-w-0 flex-1">
          <p className="text-muted truncate text-xs">{card.label}</p>
          <p className="mt-0.5 line-clamp-2 text-sm font-medium wrap-anywhere">{card.summary}</p>
        </div>
      </div>
      {counts && (
        <p className="text-muted flex h-7 items-center gap-3 border-t px-3 text-xs whitespace-nowrap tabular-nums">
          <span>{formatNumber(counts.entered)} entered</span>
          {counts.waiting > 0 && <span className="text-amber font-medium">{formatNumber(counts.waiting)} waiting</span>}
          {counts.failed > 0 && <span className="text-rose font-medium">{formatNumber(counts.failed)} failed</span>}
        </p>
      )}
      {mark && (
        <span className="absolute -top-3 right-3">
          <Badge tone={mark.tone}>{mark.label}</Badge>
        </span>
      )}
      {visit === "passed" && (
        <span
          role="img"
          aria-label="Passed"
          className="bg-accent-solid absolute -top-2 right-3 grid size-4.5 place-items-center rounded-full text-white"
        >
          <Check className="size-3" strokeWidth={3} />
        </span>
      )}
      <Handle type="source" position={Position.Bottom} className={HANDLE} />
    </div>
  );
}

export function EndNode({ data }: NodeProps<EndNodeType>) {
  return (
    <div
      className={clsx(
        "grid size-full place-items-center rounded-full text-xs font-medium",
        data.reached ? "bg-accent-solid text-white" : "bg-slate-soft text-muted",
      )}
    >
      <Handle type="target" position={Position.Top} className={HANDLE} />
      End
    </div>
  );
}
