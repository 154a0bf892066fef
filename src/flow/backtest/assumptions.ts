import { z } from "zod";

const percent = z.number().min(0).max(100);

/** What a backtest takes for granted where history cannot say. */
export const assumptionsSchema = z.object({
  /** The exit taken, by node id, at an approval or at a step that reaches outside. Its first exit by default. */
  exits: z.record(z.string().max(100), z.string().max(200)).default({}),
  /** What a step that reaches outside returns, by node id, laid over placeholders. */
  outputs: z.record(z.string().max(100), z.record(z.string(), z.unknown())).default({}),
  /** How long a manager takes to decide. */
  approvalHours: z.number().min(0).max(8_760).default(0),
  /** The shares of the flow's own emails that are opened and clicked, an hour after they go. A click is an open too. */
  openPercent: percent.default(0),
  clickPercent: percent.default(0),
});
export type Assumptions = z.infer<typeof assumptionsSchema>;

/** A node whose result has to be assumed. */
export const questionSchema = z.object({
  nodeId: z.string(),
  kind: z.enum(["approval", "ai", "outside"]),
  label: z.string(),
  exits: z.array(z.object({ id: z.string(), label: z.string() })),
  defaultExit: z.string(),
  /** Null for an approval. */
  defaultOutput: z.record(z.string(), z.unknown()).nullable(),
});
export type Question = z.infer<typeof questionSchema>;
