"use client";

import { useQuery } from "@tanstack/react-query";
import { Plus, TicketPercent, Upload } from "lucide-react";
import { useRouter } from "next/navigation";
import { useState } from "react";
import { StatusBadge } from "@/components/badge";
import { Button } from "@/components/button";
import { Card } from "@/components/card";
import { formatNumber } from "@/components/format";
import { Page } from "@/components/page";
import { EmptyState } from "@/components/states";
import { RowLink, Table } from "@/components/table";
import { PagedList, usePaging } from "@/features/platform/api/paged-list";
import { REFRESH, useTRPC } from "@/features/platform/api/trpc";
import { useTenant } from "@/features/platform/tenant-context";
import { pluralise } from "@/flow/format-text";
import { type Coupon, couponStatus, describeCoupon } from "./coupon";
import { FIGURE_COLUMNS } from "./figure-columns";
import { OfferDialog } from "./offer-dialog";
import { PoolDialog } from "./pool-dialog";

function CouponTable({ coupons }: { coupons: Coupon[] }) {
  const { href } = useTenant();
  return (
    <Table<Coupon>
      label="Coupons"
      rows={coupons}
      columns={[
        {
          header: "Coupon",
          cell: (coupon) => (
            <RowLink href={href(`/coupons/${coupon.id}`)} detail={describeCoupon(coupon)}>
              {coupon.name}
            </RowLink>
          ),
        },
        {
          header: "Status",
          cell: (coupon) => (
            <>
              <StatusBadge {...couponStatus(coupon)} />
              {coupon.held > 0 && <p className="text-muted mt-1 text-xs">{pluralise(coupon.held, "message")} held</p>}
            </>
          ),
        },
        { header: "Left", alignEnd: true, secondary: true, cell: ({ left }) => formatNumber(left) },
        ...FIGURE_COLUMNS.map((column) => ({ ...column, secondary: true })),
      ]}
    />
  );
}

export function CouponsScreen() {
  const { href, atLeast } = useTenant();
  const router = useRouter();
  const paging = usePaging();
  const query = useQuery(useTRPC().coupons.list.queryOptions(paging.input, { refetchInterval: REFRESH.list }));
  const [adding, setAdding] = useState<"offer" | "pool">();
  const dialog = {
    onClose: () => setAdding(undefined),
    onSaved: (id: string) => router.push(href(`/coupons/${id}`)),
  };
  const empty = (
    <EmptyState icon={TicketPercent} title="No coupons yet">
      {atLeast("marketer") ? "Define" : "A marketer can define"} an offer for your store to make codes for, or upload
      codes that already work in your shop.
    </EmptyState>
  );
  return (
    <Page
      title="Coupons"
      description="Give each person a single-use code of their own, and see what it earns."
      actions={
        atLeast("marketer") && (
          <>
            <Button icon={Upload} onClick={() => setAdding("pool")}>
              Upload codes
            </Button>
            <Button variant="primary" icon={Plus} onClick={() => setAdding("offer")}>
              New offer
            </Button>
          </>
        )
      }
    >
      <Card>
        <PagedList query={query} paging={paging} empty={empty}>
          {(coupons) => <CouponTable coupons={coupons} />}
        </PagedList>
      </Card>
      {adding === "offer" && <OfferDialog {...dialog} />}
      {adding === "pool" && <PoolDialog {...dialog} />}
    </Page>
  );
}
