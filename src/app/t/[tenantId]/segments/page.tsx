import { SegmentsScreen } from "@/features/segments/segments-screen";

export const metadata = { title: "Segments" };

export default function Page() {
  return <SegmentsScreen />;
}
