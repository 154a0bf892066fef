import type { MessageContent, RunTrigger } from "../facts";
import type { ApprovedContent, ContactChange, Intent, Secrecy } from "../intents";
import type { JsonObject } from "../json";
import type { StepError } from "../node-error";
import type { EventMatch, NodeResult } from "../node-type";
import type { LineRefund, RefundedLines } from "../orders/refunded-lines";
import type { ReorderIntervals } from "../orders/reorder-intervals";
import type { Entered, RuleFacts } from "../rules/evaluate-rule";

export interface StepOutput {
  data?: JsonObject;
  replaces?: boolean;
}

/** A node's result as plain JSON. */
export interface StepOutcome extends Omit<NodeResult, "sleepUntil" | "pause" | "approval"> {
  wait?: Pick<Wait, "kind" | "until" | "event" | "match" | "ifApproved">;
}

export interface Wait {
  /** `retry` waits to try the node again, and `call` for a node that runs outside the interpreter. */
  kind: "time" | "event" | "approval" | "resume" | "retry" | "call";
  since: string;
  until?: string;
  /** Why the run is here, as a sentence. */
  reason: string;
  event?: string;
  match?: EventMatch;
  ifApproved?: JsonObject;
  /** How many times a worker has claimed this `call`. Together with the run's step count, it identifies a lease. */
  claims?: number;
  /** The step that waits has read an encrypted value. */
  secret?: boolean;
  /** The step's partial result, which is recorded when the wait ends. */
  pending?: StepOutput & ExecutionStats & { exit?: string };
}

/** What ended a wait, other than time. */
export type WakeSignal = { kind: "resumed"; exit?: string; data?: JsonObject; reason: string } | CallResult;

export type CallResult = ExecutionStats & { secret?: boolean } & (
    { kind: "returned"; outcome: StepOutcome } | { kind: "threw"; error: StepError; retryAfter?: number | string }
  );

export interface LogLine {
  level: "debug" | "info" | "warn" | "error";
  message: string;
}

/** How long an executor ran, and what it logged. */
export interface ExecutionStats {
  durationMs: number;
  logs?: LogLine[];
}

export interface RunMemory {
  /** The finished nodes in order. Outputs are derived from it, so that data that passes through is stored once. */
  trail: (StepOutput & {
    nodeId: string;
    branches?: BranchLines[];
    /** Reverses the step's changes to the contact, for an earlier message that is written after them. */
    undo?: ContactChange[];
  })[];
  variables: JsonObject;
  /** Refunded quantities of the trigger's order. Never set in a flow with `keepOnRefund`. */
  refunded?: RefundedLines;
  /** The positions of the order lines that a replenishment delay is, or was, timing a reminder for. */
  replenishing?: number[];
  entered: Entered;
  /** Where the run may hold an encrypted value: in step outputs only, or also anywhere in its trigger. */
  secret?: "outputs" | "trigger";
  /** Steps recorded so far, failed attempts included. */
  steps: number;
  /** Failed attempts at the current node. */
  failures: number;
  /** Since when the current node has been waiting for a service's rate limit. */
  limitedSince?: string;
  /** Checkpoints saved by earlier attempts at the current node, by name. */
  checkpoints?: Record<string, { value?: unknown }>;
  /** Message content that a manager approved. A node's entry is removed once the node has produced its messages. */
  approvedWords?: ApprovedContent;
  wait?: Wait;
}

export interface RunState {
  id: string;
  flowId: string;
  nodeId: string;
  trigger: RunTrigger;
  context: RunMemory;
  signal?: WakeSignal | null;
}

/** The initial state of a run, positioned at its trigger node. `at` is when the trigger happened. */
export function newRunState(
  { id, flowId, trigger }: Pick<RunState, "id" | "flowId" | "trigger">,
  nodeId: string,
  runContext: RunContext,
  at = runContext.now,
): RunState {
  const orderIds = runContext.orders.filter((order) => order.orderedAt === at.getTime()).map((order) => order.id);
  return {
    id,
    flowId,
    nodeId,
    trigger,
    context: { trail: [], variables: {}, entered: { at: at.getTime(), orderIds }, steps: 0, failures: 0 },
  };
}

/** Everything outside a run that its steps may read, including the current time. The caller loads it in advance. */
export interface RunContext extends Omit<RuleFacts, "trigger"> {
  /** The latest approved content, by template id. */
  templates: ReadonlyMap<string, MessageContent>;
  /** Published posts, by key. */
  content: JsonObject;
  /** Each coupon's sample code, by key. */
  coupons?: JsonObject;
  /** Refunds that arrived before their order, by order id. Only a run's first pass reads them. */
  refunds?: ReadonlyMap<string, LineRefund[]>;
  reorderIntervals?: ReorderIntervals;
}

export interface StepRecord extends StepOutput, ExecutionStats {
  position: number;
  nodeId: string;
  /** Null if the step took no exit: it failed with no error exit, or it ended the run early. */
  exit: string | null;
  reason: string;
  error?: StepError;
  startedAt: string;
  /** It read an encrypted value, so its data and its reason are stored sealed. */
  secret?: boolean;
}

/** What one pass of the interpreter did, and where it left the run. */
export interface PassResult {
  status: "running" | "waiting" | "completed" | "exited" | "failed";
  nodeId: string;
  context: RunMemory;
  steps: StepRecord[];
  intents: (Intent & { nodeId: string; secret?: Secrecy })[];
  heldOut?: boolean;
  /** The contact, including any updates made in this pass. */
  contact: RunContext["contact"];
  error?: StepError;
}

/** What one branch of a split matched, as positions in the order. */
export interface BranchLines {
  id: string;
  lines: number[];
  /** True if the run took this branch, or one that leads to the same node. Later steps are about these items. */
  followed?: boolean;
}
