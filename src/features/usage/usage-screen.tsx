"use client";

import { useQuery } from "@tanstack/react-query";
import { Loaded } from "@/features/api/loaded";
import { useTRPC } from "@/features/api/trpc";
import { HeldMessages } from "./held-messages";
import { UsageCards } from "./usage-cards";

export function UsageScreen() {
  const query = useQuery(useTRPC().usage.get.queryOptions({}));
  return (
    <>
      <HeldMessages />
      <Loaded query={query}>{(usage) => <UsageCards usage={usage} />}</Loaded>
    </>
  );
}
