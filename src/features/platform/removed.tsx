import { useQuery } from "@tanstack/react-query";
import { History } from "lucide-react";
import { Notice } from "@/components/notice";
import { EmptyState } from "@/components/states";
import { pluralise } from "@/flow/format-text";
import { useTRPC } from "./api/trpc";

/** A placeholder for data that the retention policy has deleted. */
export function Removed({ what, days }: { what: string; days: number }) {
  return (
    <EmptyState icon={History} title={`${what} removed after ${pluralise(days, "day")}`}>
      An owner chooses how long data is kept, under Settings → Privacy.
    </EmptyState>
  );
}

export function EventRetentionNotice() {
  const days = useQuery(useTRPC().privacy.retention.queryOptions({})).data?.eventDays;
  return days ? <Notice icon={History}>Events are removed after {pluralise(days, "day")}.</Notice> : null;
}

/** For a list of runs, messages or the people behind a figure, which may be shorter than the figure says. */
export function RunRetentionNotice() {
  const days = useQuery(useTRPC().privacy.retention.queryOptions({})).data?.runDays;
  return days ? (
    <Notice icon={History}>
      Runs and their messages are removed after {pluralise(days, "day")}. Reports still count them.
    </Notice>
  ) : null;
}
