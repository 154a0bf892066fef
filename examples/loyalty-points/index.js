import { defineExtension, defineNode, NodeError, z } from "millrace/sdk";

/** @param {number} status */
function codeFor(status) {
  if (status === 429) return "RATE_LIMITED";
  if (status === 401 || status === 403) return "PERMISSION_DENIED";
  return status >= 500 ? "OPERATION_FAILED" : "INVALID_CONFIG";
}

export const loyaltyPoints = defineNode({
  type: "acme:loyalty-points",
  label: "Loyalty points",
  description: "Awards points for the order, and can credit them to a loyalty service.",
  category: "action",
  icon: "gift",
  tags: ["loyalty"],
  settings: z.object({
    pointsPerUnit: z.number().positive().default(1).meta({ title: "Points for each unit spent" }),
    minimumTotal: z.number().min(0).default(0).meta({ title: "Smallest order that earns points" }),
    url: z.url().optional().meta({ title: "Address of the loyalty service" }),
    connectionId: z
      .string()
      .optional()
      .meta({ title: "Credentials", widget: "connection", connectionTypes: ["http"] }),
  }),
  output: z.object({ points: z.int() }),
  exits: ["awarded", { id: "none", label: "No points" }],
  summary: ({ pointsPerUnit }) => `Award points: ${pointsPerUnit} for each unit spent`,

  async execute({ settings, order, contact, http, emit, log, idempotencyKey }) {
    if (!order || !contact) throw new NodeError("INVALID_CONFIG", "Only a purchase can earn points.");
    // Rounded first, because 0.29 × 100 is a little under 29 in floating point.
    const earned = Math.floor(Number((order.total * settings.pointsPerUnit).toFixed(6)));
    if (earned < 1 || order.total < settings.minimumTotal)
      return { exit: "none", data: { points: 0 }, reason: "The order was too small to earn points." };

    if (settings.url) {
      const { status } = await http.request({
        method: "POST",
        url: settings.url,
        connectionId: settings.connectionId,
        headers: { "idempotency-key": idempotencyKey },
        json: { email: contact.email, orderId: order.id, points: earned },
      });
      if (status >= 300) throw new NodeError(codeFor(status), `The loyalty service answered ${status}.`);
      log.info("Credited", { points: earned });
    }
    emit("Points Awarded", { points: earned, orderId: order.id });
    return { exit: "awarded", data: { points: earned }, reason: `The order earned ${earned} points.` };
  },
});

export default defineExtension({
  name: "acme",
  version: "1.0.0",
  description: "Loyalty points for purchases.",
  nodes: [loyaltyPoints],
});
