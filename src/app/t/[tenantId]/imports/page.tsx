import { ImportsScreen } from "@/features/imports/imports-screen";

export const metadata = { title: "Imports" };

export default function Page() {
  return <ImportsScreen />;
}
