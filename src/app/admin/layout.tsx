import type { ReactNode } from "react";
import { AdminShell } from "@/features/admin/admin-shell";
import { ApiProvider } from "@/features/api/api-provider";

export default function AdminLayout({ children }: { children: ReactNode }) {
  return (
    <ApiProvider>
      <AdminShell>{children}</AdminShell>
    </ApiProvider>
  );
}
