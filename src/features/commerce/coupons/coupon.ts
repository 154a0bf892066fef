import type { StatusStyle } from "@/components/badge";
import type { Outputs } from "@/features/platform/api/trpc";

export type Coupon = Outputs["coupons"]["list"]["items"][number];

const STATUSES: Record<Coupon["status"], StatusStyle> = {
  ready: { label: "Ready", tone: "green" },
  low: { label: "Running short", tone: "amber" },
  empty: { label: "No codes", tone: "rose" },
  in_review: { label: "In review", tone: "amber" },
  rejected: { label: "Sent back", tone: "rose" },
  store_problem: { label: "Store problem", tone: "rose" },
  ended: { label: "Ended", tone: "slate" },
};

export function couponStatus({ status, offer, held, left }: Coupon): StatusStyle {
  return status === "ready" && offer && held > left ? { label: "Making codes", tone: "blue" } : STATUSES[status];
}

export const describeCoupon = ({ terms }: Coupon): string => terms ?? "Uploaded codes";
