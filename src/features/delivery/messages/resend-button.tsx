import { useMutation, useQuery } from "@tanstack/react-query";
import { RotateCw } from "lucide-react";
import { useState } from "react";
import { toast } from "sonner";
import { Button } from "@/components/button";
import { Choice } from "@/components/choice";
import { Dialog, DialogActions } from "@/components/dialog";
import { ErrorNotice } from "@/features/platform/api/error-notice";
import { useTRPC } from "@/features/platform/api/trpc";
import { pluralise } from "@/flow/format-text";

const PERIODS = { day: "From the last 24 hours", week: "From the last 7 days", all: "However old" };
const DAYS = { day: 1, week: 7, all: undefined };

function ResendDialog({ flowId, onClose }: { flowId?: string; onClose: () => void }) {
  const trpc = useTRPC();
  const [period, setPeriod] = useState<keyof typeof PERIODS>("week");
  const filter = { flowId, days: DAYS[period] };
  const { data, error } = useQuery(trpc.messages.resendable.queryOptions(filter, { gcTime: 0 }));
  const resend = useMutation(
    trpc.messages.resend.mutationOptions({
      onSuccess({ count }) {
        toast.success(`Queued ${pluralise(count, "message")} again.`);
        onClose();
      },
    }),
  );
  return (
    <Dialog
      title={flowId ? "Send this flow’s failed messages again?" : "Send failed messages again?"}
      description="They go out now, to those who have not opted out. Any that bounced, or may have been sent, are left alone."
      onClose={onClose}
    >
      <Choice label="Which messages" options={PERIODS} value={period} onChange={setPeriod} />
      <ErrorNotice error={error ?? resend.error} />
      <DialogActions>
        <Button onClick={onClose}>Go back</Button>
        <Button variant="primary" disabled={!data?.count} busy={resend.isPending} onClick={() => resend.mutate(filter)}>
          {data ? `Send ${pluralise(data.count, "message")}` : "Counting…"}
        </Button>
      </DialogActions>
    </Dialog>
  );
}

export function ResendButton({ flowId }: { flowId?: string }) {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button icon={RotateCw} onClick={() => setOpen(true)}>
        Send failed again
      </Button>
      {isOpen && <ResendDialog flowId={flowId} onClose={() => setOpen(false)} />}
    </>
  );
}
