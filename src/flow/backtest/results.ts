import { z } from "zod";

const counts = z.record(z.string(), z.number());

/** The results of backtesting one flow definition. Days are in the tenant's time zone. */
export const backtestResultsSchema = z.object({
  /** Runs started, including those in the holdout group. */
  entered: z.number(),
  /** Contacts with a run. */
  people: z.number(),
  /** Messages that would have been sent within the period. */
  messages: z.number(),
  /** Runs that reached each node. */
  nodes: counts,
  /** Runs that took each exit, by node id. */
  exits: z.record(z.string(), counts),
  messagesByNode: counts,
  /** Triggers that started no run: `audience`, `reentry`, `loop` or `error`. */
  refused: counts,
  /** Runs by final outcome: `completed`, `exited`, `heldOut`, `cancelled`, `failed` or `waiting`. */
  outcomes: counts,
  /** Unsent messages by cause: `consent`, `suppressed`, `topic`, `duplicate`, `cap`, `noAddress`, `held`, `exit` or `pending`. */
  stopped: counts,
  /** Postponed messages by cause: `quietHours` or `cap`. */
  postponed: counts,
  /** Every day of the period. */
  days: z.array(z.object({ date: z.string(), messages: z.number() })),
  busiestDay: z.object({ date: z.string(), messages: z.number() }).nullable(),
  busiestHour: z.object({ at: z.string(), messages: z.number() }).nullable(),
  /** The highest number of messages that any one contact would have received. */
  mostForOne: z.number(),
  blanks: z.array(z.object({ nodeId: z.string(), variable: z.string(), messages: z.number() })),
  /** Exits that no run took. Covers only nodes that have several exits and that some run reached. */
  untaken: z.array(z.object({ nodeId: z.string(), exit: z.string(), label: z.string() })),
  failures: z.array(z.object({ nodeId: z.string(), message: z.string(), runs: z.number() })),
});
export type BacktestResults = z.infer<typeof backtestResultsSchema>;

/** One replayed run. */
export const journeySchema = z.object({
  startedAt: z.string(),
  /** A key of `outcomes`. */
  outcome: z.string(),
  endReason: z.string().nullable(),
  /** Where it was still waiting at the end of the period. */
  waiting: z.object({ nodeId: z.string(), reason: z.string() }).nullable(),
  steps: z.array(
    z.object({
      nodeId: z.string(),
      exit: z.string().nullable(),
      reason: z.string(),
      startedAt: z.string(),
      finishedAt: z.string(),
    }),
  ),
  messages: z.array(
    z.object({
      nodeId: z.string(),
      channel: z.enum(["email", "sms"]),
      subject: z.string(),
      at: z.string(),
      /** `sent`, or a key of `stopped`. */
      fate: z.string(),
      reason: z.string().nullable(),
    }),
  ),
});
export type Journey = z.infer<typeof journeySchema>;
