"use client";

import { Select } from "@/components/field";
import { FilterBar, FilterChips, statusOptions } from "@/components/filter-chips";
import { Page } from "@/components/page";
import { useTenant } from "@/features/platform/tenant-context";
import { useUrlChoice, useUrlState } from "@/features/platform/use-url-state";
import { Inbox } from "../inbox/inbox";
import { type Approval, APPROVAL_STATUSES } from "./approval-status";
import { RequestList } from "./request-list";
import { StepGroupScreen } from "./step-group-screen";

const KINDS: Record<Approval["kind"], string> = {
  step: "Steps in a run",
  flow: "Flow versions",
  template: "Template versions",
  brand: "Changes to the brand",
  coupon: "Coupon offers",
};
const VIEWS = statusOptions(APPROVAL_STATUSES).map((view) => (view.value ? view : { ...view, label: "Inbox" }));

export function ApprovalsScreen() {
  const { tenant, atLeast } = useTenant();
  const [chosenStatus, setStatus] = useUrlChoice("status", APPROVAL_STATUSES);
  const [kind, setKind] = useUrlChoice("kind", KINDS);
  const [flowId] = useUrlState("flow");
  const [nodeId] = useUrlState("step");
  if (flowId && nodeId) return <StepGroupScreen key={flowId + nodeId} flowId={flowId} nodeId={nodeId} />;

  // An admin on a support visit is not a member, so has no inbox in this tenant.
  const decides = atLeast("manager") && !tenant.supportEndsAt;
  const status = chosenStatus ?? (kind && "pending");
  function show(next: typeof status) {
    setStatus(next);
    if (!next) setKind(undefined);
  }
  return (
    <Page
      title="Approvals"
      description={
        atLeast("manager")
          ? "Nothing here goes ahead until you or another manager decides."
          : "Managers and owners decide these. You can follow them here."
      }
    >
      <FilterBar>
        <FilterChips label="Status" value={status} options={VIEWS} onChange={show} />
        {status && (
          <Select
            aria-label="Kind of request"
            value={kind ?? ""}
            onChange={(event) => {
              setStatus(status);
              setKind(event.target.value);
            }}
            className="w-full sm:w-52"
          >
            <option value="">All requests</option>
            {Object.entries(KINDS).map(([value, label]) => (
              <option key={value} value={value}>
                {label}
              </option>
            ))}
          </Select>
        )}
      </FilterBar>
      {status ? (
        <RequestList status={status} kind={kind} />
      ) : (
        <Inbox>{!decides && <RequestList title="With the managers" status="pending" />}</Inbox>
      )}
    </Page>
  );
}
