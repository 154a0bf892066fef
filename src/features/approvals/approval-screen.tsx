"use client";

import { useQuery } from "@tanstack/react-query";
import { StatusBadge } from "@/components/badge";
import { TextLink } from "@/components/button";
import { Card } from "@/components/card";
import { Facts } from "@/components/facts";
import { LongText } from "@/components/long-text";
import { Page } from "@/components/page";
import { Time } from "@/components/time";
import { LoadedPage } from "@/features/api/loaded";
import { REFRESH, useTRPC } from "@/features/api/trpc";
import { contactNameAndEmail } from "@/features/contacts/contact-name";
import { useTenant } from "@/features/shell/tenant-context";
import { APPROVAL_STATUSES, describeRequest, type Approval } from "./approval-status";
import { ApprovalSubject } from "./approval-subject";
import { Decision } from "./decision";

/** Details that are a piece of writing, such as a post or a drafted email, get a page of their own to be read on. */
function hasLongDetails({ details }: Approval): boolean {
  return details !== null && (details.length > 240 || details.includes("\n"));
}

function RequestCard({ approval }: { approval: Approval }) {
  const { href } = useTenant();
  return (
    <Card title="The request">
      <div className="grid gap-4 p-4">
        {approval.details && !hasLongDetails(approval) && (
          <p className="wrap-anywhere whitespace-pre-wrap">{approval.details}</p>
        )}
        <Facts
          facts={[
            ["Contact", approval.contact && contactNameAndEmail(approval.contact)],
            [
              "Flow",
              approval.flowId && <TextLink href={href(`/flows/${approval.flowId}`)}>{approval.flowName}</TextLink>,
            ],
            ["Asked", <Time key="asked" exact value={approval.createdAt} />],
            ["Expires", approval.status === "pending" && approval.expiresAt && <Time value={approval.expiresAt} />],
            ["Closed", approval.decidedAt && <Time exact value={approval.decidedAt} />],
          ]}
        />
      </div>
      <div className="grid gap-3 border-t p-4">
        <Decision approval={approval} />
      </div>
    </Card>
  );
}

export function ApprovalScreen({ id }: { id: string }) {
  const { href } = useTenant();
  const query = useQuery(useTRPC().approvals.get.queryOptions({ id }, { refetchInterval: REFRESH.list }));
  const back = { href: href("/approvals"), label: "Approvals" };
  return (
    <LoadedPage title="Approval" back={back} query={query}>
      {(approval) => (
        <Page
          title={approval.title}
          back={back}
          badge={<StatusBadge {...APPROVAL_STATUSES[approval.status]} />}
          description={describeRequest(approval)}
        >
          {/* A version or a long text is read before it is decided on. A short request says all that is needed, so it leads. */}
          {hasLongDetails(approval) ? (
            <div className="grid items-start gap-5 xl:grid-cols-[minmax(0,1fr)_24rem]">
              <Card title="For review">
                <LongText>{approval.details}</LongText>
              </Card>
              <div className="min-w-0 xl:sticky xl:top-5 xl:row-span-2">
                <RequestCard approval={approval} />
              </div>
              <div className="grid min-w-0 gap-5">
                <ApprovalSubject approval={approval} />
              </div>
            </div>
          ) : approval.kind === "step" ? (
            <div className="grid items-start gap-5 xl:grid-cols-[24rem_minmax(0,1fr)]">
              <RequestCard approval={approval} />
              <div className="grid min-w-0 gap-5">
                <ApprovalSubject approval={approval} />
              </div>
            </div>
          ) : (
            <div className="grid items-start gap-5 xl:grid-cols-[minmax(0,1fr)_24rem]">
              <div className="grid min-w-0 gap-5">
                <ApprovalSubject approval={approval} />
              </div>
              <RequestCard approval={approval} />
            </div>
          )}
        </Page>
      )}
    </LoadedPage>
  );
}
