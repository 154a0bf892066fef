import { useQuery } from "@tanstack/react-query";
import { REFRESH, useTRPC } from "@/features/api/trpc";
import type { Run } from "./run-status";

const isMoving = (run: Run) => !run.endedAt || run.messages.some(({ status }) => status === "queued");

export function useRun(id: string) {
  return useQuery(
    useTRPC().runs.get.queryOptions(
      { id },
      { refetchInterval: ({ state }) => (state.data && isMoving(state.data) ? REFRESH.moving : REFRESH.background) },
    ),
  );
}
