import { useMutation } from "@tanstack/react-query";
import { Check, Undo2 } from "lucide-react";
import { useState } from "react";
import { toast } from "sonner";
import { Button } from "@/components/button";
import { Field, Textarea } from "@/components/field";
import { errorMessage } from "@/features/platform/api/errors";
import { useTRPC } from "@/features/platform/api/trpc";
import type { Approval } from "./approval-status";

function describeEffect({ kind, moveWaiting }: Approval): string {
  if (kind === "brand") return "Approving puts this brand on every email from now on.";
  if (kind === "coupon") return "Approving lets the store make its codes, and lets messages give them out.";
  if (kind === "template")
    return "Approving puts this content into every email sent from the template, also for people already waiting.";
  const runs = moveWaiting
    ? "People waiting in the flow move to it, where their step still exists."
    : "Runs under way stay on theirs.";
  return `Approving makes this version live. ${runs}`;
}

export function DecisionForm({ approval }: { approval: Approval }) {
  const [comment, setComment] = useState("");
  const [lacksReason, setLacksReason] = useState(false);
  // Show errors in a toast, because this form unmounts if someone else has already decided.
  const decide = useMutation(
    useTRPC().approvals.decide.mutationOptions({ onError: (error) => toast.error(errorMessage(error)) }),
  );
  const chosen = decide.isPending || decide.isSuccess ? decide.variables.approved : undefined;
  const choice = (approved: boolean) => ({
    busy: chosen === approved,
    disabled: chosen !== undefined,
    onClick() {
      if (approved || comment.trim())
        decide.mutate({ id: approval.id, approved, comment: comment.trim() || undefined });
      else setLacksReason(true);
    },
  });
  return (
    <div className="grid gap-3">
      <Field
        label="Comment"
        help={describeEffect(approval)}
        error={lacksReason && !comment.trim() ? "Say what should change before you send it back." : undefined}
      >
        {(control) => (
          <Textarea
            {...control}
            maxLength={2_000}
            value={comment}
            onChange={(event) => setComment(event.target.value)}
          />
        )}
      </Field>
      <div className="grid grid-cols-2 gap-2">
        <Button icon={Undo2} {...choice(false)}>
          Send back
        </Button>
        <Button variant="primary" icon={Check} {...choice(true)}>
          Approve
        </Button>
      </div>
    </div>
  );
}
