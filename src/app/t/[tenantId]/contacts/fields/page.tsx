import { FieldsScreen } from "@/features/fields/fields-screen";

export const metadata = { title: "Fields" };

export default function Page() {
  return <FieldsScreen />;
}
