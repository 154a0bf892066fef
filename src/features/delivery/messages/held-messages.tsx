import { useMutation, useQuery } from "@tanstack/react-query";
import { ButtonLink } from "@/components/button";
import { Notice } from "@/components/notice";
import { REFRESH, useTRPC } from "@/features/platform/api/trpc";
import { useTenant } from "@/features/platform/tenant-context";
import { BrakeBanners } from "../brake/brake-banners";
import { HoldNotice } from "./hold-notice";

/** With `only`, it shows just what stops a whole channel. */
export function HeldMessages({ flowId, only }: { flowId?: string; only?: "provider" }) {
  const trpc = useTRPC();
  const { href, atLeast } = useTenant();
  const mayDecide = atLeast("manager");
  const { data } = useQuery(trpc.usage.holds.queryOptions({ flowId }, { refetchInterval: REFRESH.list }));
  const { mutateAsync } = useMutation(trpc.usage.resolveHold.mutationOptions());
  const outages = useQuery(trpc.usage.outages.queryOptions({}, { refetchInterval: REFRESH.list })).data?.items;
  const notices = data?.items
    .filter(({ code }) => (only ? code === only : code !== "brake"))
    .map((hold) => (
      <HoldNotice
        key={hold.code}
        hold={hold}
        action={
          hold.code === "coupon" && (
            <ButtonLink size="sm" href={href("/coupons")}>
              Open Coupons
            </ButtonLink>
          )
        }
        decide={mayDecide ? (decision) => mutateAsync({ ...decision, flowId }) : undefined}
      />
    ));
  return (
    <>
      {!only && <BrakeBanners flowId={flowId} />}
      {outages?.map(({ channel, reason }) => (
        <Notice
          key={channel}
          tone="amber"
          role="status"
          title={`${channel === "sms" ? "SMS" : "Email"} is waiting for its provider`}
        >
          {reason}
        </Notice>
      ))}
      {notices}
    </>
  );
}
