import { CouponsScreen } from "@/features/commerce/coupons/coupons-screen";

export const metadata = { title: "Coupons" };

export default function Page() {
  return <CouponsScreen />;
}
