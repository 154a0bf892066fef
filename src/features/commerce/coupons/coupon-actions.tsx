import { useMutation } from "@tanstack/react-query";
import { Trash2, Upload } from "lucide-react";
import { useRouter } from "next/navigation";
import { useState } from "react";
import { Button } from "@/components/button";
import { ConfirmButton } from "@/features/platform/api/confirm-button";
import { useTRPC } from "@/features/platform/api/trpc";
import { useTenant } from "@/features/platform/tenant-context";
import { pluralise } from "@/flow/format-text";
import type { Coupon } from "./coupon";
import { PoolDialog } from "./pool-dialog";

export function CouponActions({ coupon }: { coupon: Coupon }) {
  const { id, name, offer, left, held } = coupon;
  const { href } = useTenant();
  const router = useRouter();
  const remove = useMutation(useTRPC().coupons.delete.mutationOptions());
  const [isAdding, setIsAdding] = useState(false);
  const close = () => setIsAdding(false);
  const waiting = held > 0 ? ` It leaves ${pluralise(held, "message")} held.` : "";
  return (
    <>
      <ConfirmButton
        icon={Trash2}
        danger
        question={`Delete “${name}”?`}
        consequence={`This drops ${pluralise(left, "unused code")}. Codes that people have been given still work in your shop.${waiting}`}
        confirmLabel="Delete coupon"
        action={async () => {
          await remove.mutateAsync({ id });
          router.push(href("/coupons"));
          return `“${name}” is deleted.`;
        }}
      >
        Delete
      </ConfirmButton>
      {!offer && (
        <Button variant="primary" icon={Upload} onClick={() => setIsAdding(true)}>
          Add codes
        </Button>
      )}
      {isAdding && <PoolDialog pool={coupon} onSaved={close} onClose={close} />}
    </>
  );
}
