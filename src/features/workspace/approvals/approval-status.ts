import type { StatusStyle } from "@/components/badge";
import { contactName } from "@/features/audience/contacts/contact-name";
import type { Outputs } from "@/features/platform/api/trpc";

export type Approval = Outputs["approvals"]["get"];

export const APPROVAL_STATUSES: Record<Approval["status"], StatusStyle> = {
  pending: { label: "Waiting", tone: "amber" },
  approved: { label: "Approved", tone: "green" },
  rejected: { label: "Rejected", tone: "rose" },
  expired: { label: "Expired", tone: "slate" },
};

/** Rejected content reads "Sent back", because its author can resubmit it. Rejecting a step is final. */
export function approvalStatusStyle({ kind, status }: Pick<Approval, "kind" | "status">): StatusStyle {
  return kind !== "step" && status === "rejected" ? { label: "Sent back", tone: "rose" } : APPROVAL_STATUSES[status];
}

export function describeRequest({
  kind,
  contact,
  flowName,
  requestedBy,
}: Outputs["approvals"]["list"]["items"][number]): string {
  if (kind === "step") return contact ? `${contactName(contact)} in “${flowName}”` : `A step in “${flowName}”`;
  const noun = { brand: "brand", coupon: "coupon offer", flow: "flow version", template: "template version" }[kind];
  return `A new ${noun}${requestedBy ? ` from ${requestedBy}` : ""}`;
}
