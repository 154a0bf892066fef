import { useQuery } from "@tanstack/react-query";
import { REFRESH, useTRPC } from "@/features/api/trpc";

export function useOverview() {
  return useQuery(useTRPC().tenant.overview.queryOptions({}, { refetchInterval: REFRESH.background }));
}
