import { TrackingScreen } from "@/features/reports/tracking-screen";

export const metadata = { title: "Tracking" };

export default function Page() {
  return <TrackingScreen />;
}
