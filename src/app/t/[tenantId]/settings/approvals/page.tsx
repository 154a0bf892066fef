import { ApprovalPolicyScreen } from "@/features/settings/approval-policy-screen";

export const metadata = { title: "Approval policy" };

export default function Page() {
  return <ApprovalPolicyScreen />;
}
