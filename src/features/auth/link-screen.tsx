import { Unlink } from "lucide-react";
import type { ReactNode } from "react";
import { Spinner } from "@/components/spinner";
import { Standalone } from "@/components/standalone";
import { EmptyState, ErrorState } from "@/components/states";
import { errorMessage, isRefusal } from "@/features/api/errors";
import type { Query } from "@/features/api/loaded";

/** Using the link ends it, so asking again would show it as dead while the next page loads. */
export const ASK_ONCE = { staleTime: "static" } as const;

/** What a single-use link shows until it is known to be good. */
export function LinkScreen({ title, query, action }: { title: string; query: Query<unknown>; action: ReactNode }) {
  const { error } = query;
  return (
    <Standalone title={title}>
      {!error ? (
        <div className="grid place-items-center py-12">
          <Spinner label="Checking the link…" />
        </div>
      ) : isRefusal(error) ? (
        <EmptyState icon={Unlink} title="This link does not work" action={action}>
          {errorMessage(error)}
        </EmptyState>
      ) : (
        <ErrorState message={errorMessage(error)} onRetry={() => query.refetch()} />
      )}
    </Standalone>
  );
}
