import { useQuery } from "@tanstack/react-query";
import { Pencil } from "lucide-react";
import { ButtonLink } from "@/components/button";
import { Card } from "@/components/card";
import { Notice } from "@/components/notice";
import { VersionBacktest } from "@/features/insights/backtests/version-backtest";
import { Loaded } from "@/features/platform/api/loaded";
import { REFRESH, useTRPC } from "@/features/platform/api/trpc";
import { useTenant } from "@/features/platform/tenant-context";
import type { Approval } from "./approval-status";
import { ApprovalSubject } from "./approval-subject";
import { Decision } from "./decision";
import { ImpactCard } from "./impact-card";
import { OfferCard } from "./offer-card";
import { ReplyForm, ThreadEntries } from "./review-thread";

/** The decision card's element id. On phones the card comes last, so "Go to the decision" jumps to it. */
export const DECISION_ID = "decision";

export function ContentReview({ approval }: { approval: Approval }) {
  const { href, atLeast } = useTenant();
  const { id, kind, flowId, flowVersionId, status } = approval;
  const thread = useQuery(useTRPC().reviews.thread.queryOptions({ id }, { refetchInterval: REFRESH.list }));
  const { latestId, templateId } = thread.data ?? {};
  const editor = flowId ? `/flows/${flowId}/edit` : templateId ? `/templates/${templateId}/edit` : "/settings/brand";
  const isOffer = kind === "coupon";
  const canResubmit =
    !isOffer && status === "rejected" && latestId === id && atLeast(kind === "brand" ? "manager" : "marketer");
  const decision = (
    <Card title="Decision">
      <div id={DECISION_ID} tabIndex={-1} className="grid gap-3 p-4 outline-none">
        <Decision approval={approval} />
        {canResubmit && (
          <ButtonLink variant="primary" icon={Pencil} href={href(editor)}>
            Edit and resubmit
          </ButtonLink>
        )}
      </div>
    </Card>
  );
  const isPending = status === "pending";
  return (
    <>
      {latestId && latestId !== id && (
        <Notice
          tone="blue"
          action={
            <ButtonLink size="sm" href={href(`/approvals/${latestId}`)}>
              Open the newest
            </ButtonLink>
          }
        >
          This has been submitted again since.
        </Notice>
      )}
      <div className="grid items-start gap-5 xl:grid-cols-[minmax(0,1fr)_22rem]">
        <div className="grid min-w-0 gap-5">
          {isOffer ? <OfferCard approval={approval} /> : <ApprovalSubject approval={approval} />}
        </div>
        <div className="grid min-w-0 gap-5">
          {isPending && !isOffer && <ImpactCard approval={approval} />}
          {flowId && flowVersionId && <VersionBacktest flowId={flowId} versionId={flowVersionId} />}
          <Card title="Conversation">
            <Loaded query={thread}>{({ entries }) => <ThreadEntries entries={entries} />}</Loaded>
            {atLeast("marketer") && <ReplyForm id={id} />}
          </Card>
          {decision}
        </div>
      </div>
    </>
  );
}
