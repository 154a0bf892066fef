import { useQuery } from "@tanstack/react-query";
import { useTRPC, type Outputs } from "@/features/api/trpc";

export type TenantInbox = Outputs["inbox"]["list"]["tenants"][number];

export function useInbox(refetchInterval: number) {
  return useQuery(useTRPC().inbox.list.queryOptions(undefined, { refetchInterval }));
}
