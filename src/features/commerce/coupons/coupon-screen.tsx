"use client";

import { useQuery } from "@tanstack/react-query";
import { TriangleAlert } from "lucide-react";
import { StatusBadge } from "@/components/badge";
import { ButtonLink, TextLink } from "@/components/button";
import { Card } from "@/components/card";
import { CodeBlock } from "@/components/code-block";
import { Facts } from "@/components/facts";
import { formatNumber } from "@/components/format";
import { Notice } from "@/components/notice";
import { Page } from "@/components/page";
import { RowLink, Table } from "@/components/table";
import { LoadedPage } from "@/features/platform/api/loaded";
import { type Outputs, REFRESH, useTRPC } from "@/features/platform/api/trpc";
import { useTenant } from "@/features/platform/tenant-context";
import { capitalise, pluralise } from "@/flow/format-text";
import { couponStatus, describeCoupon } from "./coupon";
import { CouponActions } from "./coupon-actions";
import { FIGURE_COLUMNS, Revenue } from "./figure-columns";

type Props = { coupon: Outputs["coupons"]["get"] };

function Problem({ coupon }: Props) {
  const { href } = useTenant();
  const { status, problem, held, approvalId, storeId, storeName } = coupon;
  if (!problem && held === 0) return null;
  const isUndecided = status === "in_review" || status === "rejected";
  const link = isUndecided
    ? { path: `/approvals/${approvalId}`, label: "Open the request" }
    : status === "store_problem" && storeName && { path: `/stores/${storeId}`, label: "Open the store" };
  return (
    <Notice
      tone={problem ? "amber" : "blue"}
      icon={problem ? TriangleAlert : undefined}
      role="status"
      title={held > 0 ? `${pluralise(held, "message")} ${held === 1 ? "waits" : "wait"} for a code` : undefined}
      action={
        link && (
          <ButtonLink size="sm" href={href(link.path)}>
            {link.label}
          </ButtonLink>
        )
      }
    >
      {problem ?? "They go on as codes arrive, unless their flow is paused."}
    </Notice>
  );
}

function HowToUse({ coupon: { name, placeholder, usedBy } }: Props) {
  const { href } = useTenant();
  return (
    <Card title="Put it in a message">
      <div className="grid gap-3 p-4">
        <p>
          Insert a variable in a template, an email or a text, and choose “{name}” under Coupon codes. Or paste this:
        </p>
        <CodeBlock text={placeholder} what="placeholder" />
        <p className="text-muted text-sm">
          Previews and tests show a sample, and use no code. A later message of the same run repeats the person’s code.
        </p>
        <Facts
          facts={usedBy.map(({ kind, id, name }) => [
            capitalise(kind),
            <TextLink key={id} href={href(`/${kind}s/${id}`)}>
              {name}
            </TextLink>,
          ])}
        />
      </div>
    </Card>
  );
}

function Results({ coupon: { left, given, redeemed, revenue, storeName } }: Props) {
  return (
    <Card title="Codes" description="Revenue is net of refunds, and leaves out cancelled orders.">
      <div className="p-4">
        <Facts
          facts={[
            ["Made by", storeName],
            ["Left", formatNumber(left)],
            ["Given", formatNumber(given)],
            ["Redeemed", formatNumber(redeemed)],
            ["Revenue", <Revenue key="revenue" revenue={revenue} />],
          ]}
        />
      </div>
    </Card>
  );
}

function ByFlow({ coupon: { flows } }: Props) {
  const { href } = useTenant();
  const rows = flows.map((flow) => ({ ...flow, id: flow.flowId }));
  return (
    <Card title="By flow">
      <Table<(typeof rows)[number]>
        label="Results by flow"
        rows={rows}
        columns={[
          { header: "Flow", cell: ({ id, name }) => <RowLink href={href(`/flows/${id}`)}>{name}</RowLink> },
          ...FIGURE_COLUMNS,
        ]}
      />
    </Card>
  );
}

export function CouponScreen({ id }: { id: string }) {
  const { href, atLeast } = useTenant();
  const query = useQuery(useTRPC().coupons.get.queryOptions({ id }, { refetchInterval: REFRESH.list }));
  const back = { href: href("/coupons"), label: "Coupons" };
  return (
    <LoadedPage title="Coupon" back={back} query={query}>
      {(coupon) => (
        <Page
          title={coupon.name}
          back={back}
          badge={<StatusBadge {...couponStatus(coupon)} />}
          description={describeCoupon(coupon)}
          actions={atLeast("marketer") && <CouponActions coupon={coupon} />}
        >
          <Problem coupon={coupon} />
          <div className="grid items-start gap-5 lg:grid-cols-2">
            <Results coupon={coupon} />
            <HowToUse coupon={coupon} />
          </div>
          {coupon.flows.length > 0 && <ByFlow coupon={coupon} />}
        </Page>
      )}
    </LoadedPage>
  );
}
