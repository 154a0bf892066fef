import { z } from "zod";
import { defineNode } from "@/sdk/define-node";

export const publishContent = defineNode({
  type: "publish-content",
  label: "Publish content",
  description:
    "Publishes a saved post, or marks it as declined. Where the tenant requires approval, a manager must have approved since it was saved.",
  category: "action",
  icon: "file-check",
  settings: z.object({
    contentId: z
      .string()
      .min(1)
      .meta({ title: "Post", description: "Insert the content id from the step that saved the post." }),
    action: z
      .enum(["publish", "decline"])
      .default("publish")
      .meta({ title: "Action", labels: { publish: "Publish it", decline: "Decline it" } }),
  }),
  output: z.object({ contentId: z.string(), contentKey: z.string() }),
  summary: ({ action }) => (action === "publish" ? "Publish the post" : "Decline the post"),
  async execute({ settings: { contentId, action }, content }) {
    const post = await content[action](contentId);
    return {
      data: { contentId: post.id, contentKey: post.key },
      reason: `${action === "publish" ? "Published" : "Declined"} “${post.title}”.`,
    };
  },
});
