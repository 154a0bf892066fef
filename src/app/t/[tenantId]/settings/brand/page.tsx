import { BrandScreen } from "@/features/templates/brand-screen";

export const metadata = { title: "Brand" };

export default function Page() {
  return <BrandScreen />;
}
