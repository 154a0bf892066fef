import { CouponScreen } from "@/features/commerce/coupons/coupon-screen";

export const metadata = { title: "Coupon" };

export default async function Page({ params }: { params: Promise<{ id: string }> }) {
  const { id } = await params;
  return <CouponScreen key={id} id={id} />;
}
