import { TextLink } from "@/components/button";
import { Card } from "@/components/card";
import { Facts } from "@/components/facts";
import { useTenant } from "@/features/platform/tenant-context";
import type { Approval } from "./approval-status";

export function OfferCard({ approval: { title, details, coupon } }: { approval: Approval }) {
  const { href } = useTenant();
  return (
    <Card title="The offer" description="Each person gets one single-use code. The offer cannot be changed later.">
      <div className="grid gap-3 p-4">
        <p className="text-lg font-medium">{details}</p>
        <Facts
          facts={[
            ["Coupon", coupon ? <TextLink href={href(`/coupons/${coupon.id}`)}>{title}</TextLink> : "Deleted"],
            ["Key", coupon?.key],
            ["Store", coupon?.storeName],
          ]}
        />
      </div>
    </Card>
  );
}
