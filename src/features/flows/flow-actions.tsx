import { useMutation } from "@tanstack/react-query";
import { Pause, Play, Rocket } from "lucide-react";
import { ConfirmButton } from "@/features/api/confirm-button";
import { useTRPC } from "@/features/api/trpc";
import { useTenant } from "@/features/shell/tenant-context";
import { counted } from "@/flow/words";
import type { Flow } from "./flow-status";

function PublishButton({ flow }: { flow: Flow }) {
  const { requireApproval } = useTenant().tenant;
  const publish = useMutation(useTRPC().flows.publish.mutationOptions());
  const label = requireApproval ? "Submit for approval" : "Publish";
  const consequence = [
    requireApproval ? "The draft goes live once a manager approves it." : "The draft goes live at once.",
    flow.pendingApprovalId && "If it has changed, it replaces the version now in review.",
    flow.active > 0 && `The ${counted(flow.active, "run")} under way will not move to the new version.`,
  ];
  return (
    <ConfirmButton
      variant={flow.pendingApprovalId ? "secondary" : "primary"}
      icon={Rocket}
      disabled={flow.issues.length > 0}
      question={requireApproval ? `Submit “${flow.name}” for approval?` : `Publish “${flow.name}”?`}
      consequence={consequence.filter(Boolean).join(" ")}
      confirmLabel={label}
      action={async () => {
        const { status, version } = await publish.mutateAsync({ id: flow.id });
        return status === "live" ? `Version ${version} is published.` : `Version ${version} is waiting for a manager.`;
      }}
    >
      {flow.pendingApprovalId ? "Submit again" : label}
    </ConfirmButton>
  );
}

export function FlowActions({ flow }: { flow: Flow }) {
  const trpc = useTRPC();
  const pause = useMutation(trpc.flows.pause.mutationOptions());
  const resume = useMutation(trpc.flows.resume.mutationOptions());
  const { id, name, status } = flow;
  const inside = `It has ${counted(flow.active, "run")} under way.`;
  return (
    <>
      {status === "live" && (
        <ConfirmButton
          icon={Pause}
          question={`Pause “${name}”?`}
          consequence={`${inside} Runs stand still and nothing is sent until you resume. People who would have entered during the pause do not enter later.`}
          confirmLabel="Pause flow"
          action={() => pause.mutateAsync({ id }).then(() => "The flow is paused.")}
        >
          Pause
        </ConfirmButton>
      )}
      {status === "paused" && (
        <ConfirmButton
          icon={Play}
          question={`Resume “${name}”?`}
          consequence={`${inside} Emails that came due during the pause go out at once.`}
          confirmLabel="Resume flow"
          action={() => resume.mutateAsync({ id }).then(() => "The flow is live again.")}
        >
          Resume
        </ConfirmButton>
      )}
      {flow.hasUnpublishedChanges && <PublishButton flow={flow} />}
    </>
  );
}
