import type { ReactNode } from "react";
import { ApiProvider } from "@/features/api/api-provider";
import { AppShell } from "@/features/shell/app-shell";

export default async function TenantLayout({
  params,
  children,
}: {
  params: Promise<{ tenantId: string }>;
  children: ReactNode;
}) {
  const { tenantId } = await params;
  return (
    <ApiProvider key={tenantId} tenantId={tenantId}>
      <AppShell tenantId={tenantId}>{children}</AppShell>
    </ApiProvider>
  );
}
