import { useMutation, useQuery } from "@tanstack/react-query";
import { REFRESH, useTRPC } from "@/features/api/trpc";
import { useTenant } from "@/features/shell/tenant-context";
import { HoldNotice } from "./hold-notice";

export function HeldMessages({ flowId }: { flowId?: string }) {
  const trpc = useTRPC();
  const mayDecide = useTenant().atLeast("manager");
  const { data } = useQuery(trpc.usage.holds.queryOptions({ flowId }, { refetchInterval: REFRESH.list }));
  const { mutateAsync } = useMutation(trpc.usage.resolveHold.mutationOptions());
  return data?.items.map((hold) => (
    <HoldNotice
      key={hold.code}
      hold={hold}
      decide={mayDecide ? (decision) => mutateAsync({ ...decision, flowId }) : undefined}
    />
  ));
}
