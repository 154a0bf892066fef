import { HealthScreen } from "@/features/admin/health-screen";

export const metadata = { title: "Health" };

export default function Page() {
  return <HealthScreen />;
}
