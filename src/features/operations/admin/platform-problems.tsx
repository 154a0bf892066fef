import { useMutation, useQuery } from "@tanstack/react-query";
import { CirclePause } from "lucide-react";
import { Notice } from "@/components/notice";
import { ConfirmButton } from "@/features/platform/api/confirm-button";
import { REFRESH, useTRPC } from "@/features/platform/api/trpc";
import { pluralise } from "@/flow/format-text";

/** Tells the admin that the platform's own email account holds tenants' mail. */
export function PlatformProblems() {
  const trpc = useTRPC();
  const { items = [] } = useQuery(trpc.admin.holds.queryOptions({}, { refetchInterval: REFRESH.list })).data ?? {};
  const { mutateAsync } = useMutation(trpc.admin.releaseHolds.mutationOptions());
  if (items.length === 0) return null;
  const tenants = pluralise(items.flatMap(({ tenantIds }) => tenantIds).length, "tenant");
  return (
    <div className="mx-auto max-w-300 px-4 pt-5 sm:px-8">
      <Notice
        tone="rose"
        icon={CirclePause}
        role="status"
        title={`The platform’s email account holds the mail of ${tenants}`}
      >
        {items.map(({ reason }) => (
          <p key={reason}>{reason}</p>
        ))}
        <p>A new RESEND_API_KEY or EMAIL_FROM releases it by itself. If you mend it at Resend, release it here.</p>
        <div className="text-ink mt-2">
          <ConfirmButton
            size="sm"
            question={`Release the mail of ${tenants}?`}
            consequence="It goes out now, to those who have not opted out. If Resend still refuses, it is held again."
            confirmLabel="Release"
            action={async () => `Released ${pluralise((await mutateAsync({})).count, "message")}.`}
          >
            Release all
          </ConfirmButton>
        </div>
      </Notice>
    </div>
  );
}
