import { useOverview } from "./use-overview";

/** Screens keep their last answer when a refresh fails. This says that they have. */
export function ConnectionNotice() {
  if (!useOverview().isRefetchError) return null;
  return (
    <p role="status" className="bg-amber-soft text-amber px-4 py-2 text-center text-sm font-medium">
      Millrace is not answering, so this page may be out of date. It will keep trying.
    </p>
  );
}
