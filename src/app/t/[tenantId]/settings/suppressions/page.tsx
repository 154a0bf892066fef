import { SuppressionsScreen } from "@/features/suppressions/suppressions-screen";

export const metadata = { title: "Suppressions" };

export default function Page() {
  return <SuppressionsScreen />;
}
