import { BrakeSettingsScreen } from "@/features/brake/brake-settings-screen";

export const metadata = { title: "Brake" };

export default function Page() {
  return <BrakeSettingsScreen />;
}
