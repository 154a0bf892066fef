import { NewTemplateScreen } from "@/features/templates/editor/editor-screens";

export const metadata = { title: "New template" };

export default function Page() {
  return <NewTemplateScreen />;
}
