import { z } from "zod";

const counts = z.record(z.string(), z.number());

/** What a replay of one definition came to. Days are the tenant's. */
export const figuresSchema = z.object({
  /** Runs, those of the holdout group included. */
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
  /** How the runs stood at the end: `completed`, `exited`, `heldOut`, `cancelled`, `failed` or `waiting`. */
  outcomes: counts,
  /** Messages that would not have gone: `consent`, `suppressed`, `topic`, `cap`, `noAddress`, `held`, `exit` or `pending`. */
  stopped: counts,
  /** Messages that were put off, by `quietHours` or `cap`. */
  postponed: counts,
  /** Every day of the period. */
  days: z.array(z.object({ date: z.string(), messages: z.number() })),
  busiestDay: z.object({ date: z.string(), messages: z.number() }).nullable(),
  busiestHour: z.object({ at: z.string(), messages: z.number() }).nullable(),
  /** The most that one contact would have got. */
  mostForOne: z.number(),
  blanks: z.array(z.object({ nodeId: z.string(), variable: z.string(), messages: z.number() })),
  /** The exits that no run took, of nodes that have several and that some run reached. */
  untaken: z.array(z.object({ nodeId: z.string(), exit: z.string(), label: z.string() })),
  failures: z.array(z.object({ nodeId: z.string(), message: z.string(), runs: z.number() })),
});
export type Figures = z.infer<typeof figuresSchema>;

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
