import { CircleAlert, Pause, UserCheck } from "lucide-react";
import { ButtonLink } from "@/components/button";
import { Notice } from "@/components/notice";
import { useTenant } from "@/features/shell/tenant-context";
import { counted } from "@/flow/words";
import type { Flow } from "./flow-status";

export function FlowNotices({ flow }: { flow: Flow }) {
  const { href } = useTenant();
  return (
    <>
      {flow.status === "paused" && (
        <Notice tone="amber" icon={Pause}>
          This flow is paused. Nobody enters and nothing is sent.
        </Notice>
      )}
      {flow.pendingApprovalId && (
        <Notice
          tone="blue"
          icon={UserCheck}
          action={
            <ButtonLink size="sm" href={href(`/approvals/${flow.pendingApprovalId}`)}>
              Open the request
            </ButtonLink>
          }
        >
          A new version is waiting for a manager’s approval.
        </Notice>
      )}
      {flow.issues.length > 0 && (
        <Notice
          tone="amber"
          icon={CircleAlert}
          title={`The draft has ${counted(flow.issues.length, "problem")} to mend before it can be published`}
        >
          <ul className="mt-1 grid list-disc gap-1 pl-4">
            {flow.issues.map(({ nodeId, message }, index) => {
              const card = flow.cards.find(({ id }) => id === nodeId);
              return (
                <li key={index}>
                  {card && <span className="font-medium">{card.summary}: </span>}
                  {message}
                </li>
              );
            })}
          </ul>
        </Notice>
      )}
    </>
  );
}
