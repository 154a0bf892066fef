import type { StatusLook } from "@/components/badge";
import type { Outputs } from "@/features/api/trpc";
import { contactName } from "@/features/contacts/contact-name";

export type Approval = Outputs["approvals"]["get"];

export const APPROVAL_STATUSES: Record<Approval["status"], StatusLook> = {
  pending: { label: "Waiting", tone: "amber" },
  approved: { label: "Approved", tone: "green" },
  rejected: { label: "Rejected", tone: "rose" },
  expired: { label: "Expired", tone: "slate" },
};

export function describeRequest({
  kind,
  contact,
  flowName,
  requestedBy,
}: Outputs["approvals"]["list"]["items"][number]): string {
  if (kind === "step") return contact ? `${contactName(contact)} in “${flowName}”` : `A step in “${flowName}”`;
  return `A new ${kind} version${requestedBy ? ` from ${requestedBy}` : ""}`;
}
