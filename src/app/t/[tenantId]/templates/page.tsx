import { TemplatesScreen } from "@/features/templates/templates-screen";

export const metadata = { title: "Templates" };

export default function Page() {
  return <TemplatesScreen />;
}
