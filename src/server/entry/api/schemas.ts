import { z } from "zod";
import { definitionSchema } from "@/flow/definition";
import { ERROR_CODES } from "@/flow/node-error";
import { CATEGORIES, COLORS } from "@/flow/node-type";

export const id = z.guid("must be an id");
export const byId = z.object({ id });
export const name = z.string().trim().min(1, "must not be empty").max(200);
export const jsonObject = z.record(z.string(), z.unknown());
export const nullableText = z.string().nullable();

export const paging = z.object({
  limit: z.coerce.number<number>().int().min(1).max(1_000).default(50),
  cursor: id.optional(),
});

export const pageOf = <Item extends z.ZodType>(item: Item) =>
  z.object({ items: z.array(item), nextCursor: nullableText, total: z.number() });

export const contactBrief = z.object({
  id,
  email: nullableText,
  firstName: nullableText,
  lastName: nullableText,
  externalId: nullableText,
});

export const stepError = z.object({ code: z.enum(ERROR_CODES), message: z.string() });

export const messageContent = z.object({ subject: z.string(), body: z.string(), bodyType: z.enum(["text", "html"]) });

export const logLine = z.object({ level: z.enum(["debug", "info", "warn", "error"]), message: z.string() });

const issue = z.object({
  nodeId: z.string().optional(),
  path: z.array(z.union([z.string(), z.number()])).optional(),
  message: z.string(),
});

export const issues = z.array(issue);

const card = z.object({
  id: z.string(),
  type: z.string(),
  label: z.string(),
  category: z.enum(CATEGORIES),
  icon: z.string(),
  color: z.enum(COLORS),
  summary: z.string(),
  exits: z.array(z.object({ id: z.string(), label: z.string() })),
  issues: z.array(issue),
});

/** A flow definition, with the cards and issues that the canvas needs to draw it. */
export const flowDiagramSchema = z.object({
  definition: definitionSchema,
  cards: z.array(card),
  issues: z.array(issue),
});
