import { ButtonLink } from "@/components/button";
import { Card } from "@/components/card";
import { Loaded } from "@/features/api/loaded";
import { LatestMessageNotice } from "@/features/runs/run-notices";
import { RunPicture } from "@/features/runs/run-picture";
import { useRun } from "@/features/runs/use-run";
import { useTenant } from "@/features/shell/tenant-context";
import { SubmittedPreview } from "@/features/templates/preview/saved-preview";
import type { Approval } from "./approval-status";
import { VersionInQuestion } from "./version-in-question";

function RunInQuestion({ runId }: { runId: string }) {
  const { href } = useTenant();
  const query = useRun(runId);
  return (
    <>
      {query.data && <LatestMessageNotice run={query.data} />}
      <Card
        title="Where this run stands"
        action={
          <ButtonLink variant="ghost" size="sm" href={href(`/runs/${runId}`)}>
            Open the run
          </ButtonLink>
        }
      >
        <Loaded query={query}>{(run) => <RunPicture run={run} />}</Loaded>
      </Card>
    </>
  );
}

/** The thing that is being decided on. */
export function ApprovalSubject({
  approval: { id, runId, flowId, status, picture, template },
}: {
  approval: Approval;
}) {
  if (runId) return <RunInQuestion runId={runId} />;
  if (picture && flowId) return <VersionInQuestion flowId={flowId} picture={picture} pending={status === "pending"} />;
  return template && <SubmittedPreview approvalId={id} />;
}
