import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { Card } from "@/components/card";
import { RowLink, Table } from "@/components/table";
import { FIGURE_COLUMNS } from "@/features/commerce/coupons/figure-columns";
import { useTRPC } from "@/features/platform/api/trpc";
import { useTenant } from "@/features/platform/tenant-context";
import type { ReportFilter } from "./report";
import { REPORT_REFRESH } from "./use-report";

/** Shown only if a code was given or redeemed in the period. A coupon that several flows gave has a row for each too. */
export function CouponsCard({ filter }: { filter: ReportFilter }) {
  const { href } = useTenant();
  const options = { refetchInterval: REPORT_REFRESH, placeholderData: keepPreviousData };
  const coupons = useQuery(useTRPC().reports.coupons.queryOptions(filter, options)).data?.items ?? [];
  const rows = coupons.flatMap(({ flows, deleted, ...coupon }) => {
    const detail = flows.length === 1 ? flows[0]?.name : "All flows";
    const label = deleted ? (
      <>
        {coupon.name} (deleted)<div className="text-muted text-sm">{detail}</div>
      </>
    ) : (
      <RowLink href={href(`/coupons/${coupon.id}`)} detail={detail}>
        {coupon.name}
      </RowLink>
    );
    const byFlow = (flows.length > 1 ? flows : []).map((flow) => ({
      ...flow,
      id: `${coupon.id} ${flow.flowId}`,
      label: <div className="text-muted pl-4">{flow.name}</div>,
    }));
    return [{ ...coupon, label }, ...byFlow];
  });
  if (rows.length === 0) return null;
  return (
    <Card title="Coupons" description="Orders that used a code, whether or not a message gets the credit for them.">
      <Table<(typeof rows)[number]>
        label="Results by coupon"
        rows={rows}
        columns={[{ header: "Coupon", cell: ({ label }) => label }, ...FIGURE_COLUMNS]}
      />
    </Card>
  );
}
