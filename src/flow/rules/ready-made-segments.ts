import type { Rule } from "./rule";

interface ReadyMade {
  name: string;
  description: string;
  rule: Rule;
}

export const READY_MADE_SEGMENTS: ReadyMade[] = [
  {
    name: "New customers",
    description: "Their first order was in the last 30 days.",
    rule: { orders: {}, measure: "daysSinceFirst", op: "lt", value: 30 },
  },
  {
    name: "Repeat customers",
    description: "They have ordered more than once.",
    rule: { orders: {}, measure: "count", op: "gte", value: 2 },
  },
  {
    name: "VIP",
    description: "Five or more orders in the last year.",
    rule: { orders: { withinDays: 365 }, measure: "count", op: "gte", value: 5 },
  },
  {
    name: "Lapsed customers",
    description: "Their last order was 90 days ago or more.",
    rule: { orders: {}, measure: "daysSinceLast", op: "gte", value: 90 },
  },
];
