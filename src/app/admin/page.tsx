import { TenantsScreen } from "@/features/admin/tenants-screen";

export const metadata = { title: "Tenants" };

export default function Page() {
  return <TenantsScreen />;
}
