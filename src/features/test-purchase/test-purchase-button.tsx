import { ShoppingBag } from "lucide-react";
import { useState } from "react";
import { Button } from "@/components/button";
import { Dialog } from "@/components/dialog";
import { useTenant } from "@/features/shell/tenant-context";
import { FollowPurchase } from "./follow-purchase";
import { TestPurchaseForm } from "./test-purchase-form";

function TestPurchaseDialog({ onClose }: { onClose: () => void }) {
  const [eventId, setEventId] = useState<string>();
  return (
    <Dialog
      title="Send a test purchase"
      description="It goes through your live flows like any other order, and is recorded like one."
      onClose={onClose}
    >
      {eventId ? <FollowPurchase eventId={eventId} /> : <TestPurchaseForm onSent={setEventId} onCancel={onClose} />}
    </Dialog>
  );
}

export function TestPurchaseButton({ variant }: { variant?: "primary" }) {
  const [open, setOpen] = useState(false);
  if (!useTenant().atLeast("marketer")) return null;
  return (
    <>
      <Button variant={variant} icon={ShoppingBag} onClick={() => setOpen(true)}>
        Send a test purchase
      </Button>
      {open && <TestPurchaseDialog onClose={() => setOpen(false)} />}
    </>
  );
}
