import { useMutation } from "@tanstack/react-query";
import { Check, X } from "lucide-react";
import { useState } from "react";
import { toast } from "sonner";
import { Button } from "@/components/button";
import { Field, Textarea } from "@/components/field";
import { errorMessage } from "@/features/api/errors";
import { useTRPC } from "@/features/api/trpc";
import type { Approval } from "./approval-status";

const EFFECTS: Record<Approval["kind"], string> = {
  step: "The run carries on at once, along the path for your decision.",
  flow: "Approving makes this version live.",
  template: "Approving puts this content into every email sent from the template, also for people already waiting.",
};

export function DecisionForm({ approval }: { approval: Approval }) {
  const [comment, setComment] = useState("");
  // A toast outlives this form, which goes away when someone else turns out to have decided first.
  const decide = useMutation(
    useTRPC().approvals.decide.mutationOptions({ onError: (error) => toast.error(errorMessage(error)) }),
  );
  const runs = approval.moveWaiting
    ? "People waiting in the flow move to it, where their step still exists."
    : "Runs under way stay on theirs.";
  const effect = approval.kind === "flow" ? `${EFFECTS.flow} ${runs}` : EFFECTS[approval.kind];
  const chosen = decide.isPending || decide.isSuccess ? decide.variables.approved : undefined;
  const choice = (approved: boolean) => ({
    busy: chosen === approved,
    disabled: chosen !== undefined,
    onClick: () => decide.mutate({ id: approval.id, approved, comment: comment.trim() || undefined }),
  });
  return (
    <div className="grid gap-3">
      <Field label="Comment (optional)" help={effect}>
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
        <Button icon={X} {...choice(false)}>
          Reject
        </Button>
        <Button variant="primary" icon={Check} {...choice(true)}>
          Approve
        </Button>
      </div>
    </div>
  );
}
