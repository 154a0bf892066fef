import { z } from "zod";
import { designSchema as baseSchema, MAX_BLOCKS } from "../text/email-design";

const baseBlocks = baseSchema.shape.blocks.element.options;
const [textBlock] = baseBlocks;
const keys = z.array(z.string().max(200)).max(200);

/** Shown only when a split matched one of its products. With none listed, it is for the branch that the run took. */
const productPart = z.object({
  type: z.literal("part"),
  skus: keys,
  categories: keys,
  content: textBlock.shape.content,
  listsItems: z.boolean(),
});

/** A design that may have a part for each product. */
export const designSchema = baseSchema.extend({
  blocks: z.array(z.discriminatedUnion("type", [...baseBlocks, productPart])).max(MAX_BLOCKS),
});

export type Design = z.infer<typeof designSchema>;
export type Block = Design["blocks"][number];
export type ProductPart = z.infer<typeof productPart>;
