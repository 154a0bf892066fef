import { AuditScreen } from "@/features/audit/audit-screen";

export const metadata = { title: "Audit log" };

export default function Page() {
  return <AuditScreen />;
}
