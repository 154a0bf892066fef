import { useQuery } from "@tanstack/react-query";
import { Store } from "lucide-react";
import { ButtonLink } from "@/components/button";
import { Dialog } from "@/components/dialog";
import { EmptyState } from "@/components/states";
import { Loaded } from "@/features/platform/api/loaded";
import { useTRPC } from "@/features/platform/api/trpc";
import { useTenant } from "@/features/platform/tenant-context";
import { OfferForm } from "./offer-form";

export function OfferDialog({ onSaved, onClose }: { onSaved: (id: string) => void; onClose: () => void }) {
  const { href } = useTenant();
  const query = useQuery(useTRPC().coupons.stores.queryOptions({}));
  return (
    <Dialog
      title="New offer"
      description="Your store makes a single-use code for each person. An offer cannot be changed afterwards."
      onClose={onClose}
    >
      <Loaded query={query}>
        {({ items }) =>
          items.length > 0 ? (
            <OfferForm stores={items} onSaved={onSaved} onClose={onClose} />
          ) : (
            <EmptyState
              icon={Store}
              title="No store can make codes"
              action={<ButtonLink href={href("/stores")}>Go to Stores</ButtonLink>}
            >
              Connect Shopify or WooCommerce with permission to make discounts, or upload codes instead.
            </EmptyState>
          )
        }
      </Loaded>
    </Dialog>
  );
}
