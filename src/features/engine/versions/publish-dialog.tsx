import { useMutation, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { Button } from "@/components/button";
import { Dialog, DialogActions } from "@/components/dialog";
import { NodeIcon } from "@/components/node-icon";
import { Notice } from "@/components/notice";
import { ErrorNotice } from "@/features/platform/api/error-notice";
import { Loaded } from "@/features/platform/api/loaded";
import { useTRPC } from "@/features/platform/api/trpc";
import { useTenant } from "@/features/platform/tenant-context";
import { ProblemsNotice } from "../flows/flow-notices";
import type { Flow } from "../flows/flow-status";
import { ChangeList } from "./change-list";
import { describeChanges } from "./describe-changes";
import { describeFlowSettings } from "./describe-settings";
import { useSettingLookups } from "./use-setting-lookups";
import { WaitingChoice } from "./waiting-choice";
import { WarningsNotice } from "./warnings-notice";

interface PublishDialogProps {
  flowId: string;
  /** The draft revision to publish. Defaults to the one that the dialog loads. */
  revision?: number;
  label: string;
  onClose: () => void;
}

function Section({ title, children }: { title: string; children: ReactNode }) {
  return (
    <section>
      <h3 className="mb-2 font-semibold">{title}</h3>
      <div className="overflow-hidden rounded-xl border">{children}</div>
    </section>
  );
}

function FirstVersion({ flow }: { flow: Flow }) {
  const names = useSettingLookups().data?.names;
  const settings = names ? describeFlowSettings(flow.definition, names) : [];
  return (
    <Section title="What will go live">
      <ul className="grid gap-2 p-3">
        {flow.cards
          .filter(({ category }) => category !== "note")
          .map(({ id, icon, color, summary }) => (
            <li key={id} className="flex items-center gap-3 wrap-anywhere">
              <NodeIcon icon={icon} color={color} />
              {summary}
            </li>
          ))}
        {settings.map(({ key, title, text }) => (
          <li key={`settings.${key}`} className="wrap-anywhere">
            <span className="text-muted">{title}:</span> {text}
          </li>
        ))}
      </ul>
    </Section>
  );
}

function Review({ flow, revision = flow.revision, label, onClose }: PublishDialogProps & { flow: Flow }) {
  const trpc = useTRPC();
  const { id, live } = flow;
  const [moveWaiting, setMoveWaiting] = useState(false);
  const lookupsQuery = useSettingLookups();
  const waiting = useQuery(trpc.flows.waiting.queryOptions({ id }, { enabled: !!live, gcTime: 0 }));
  const publish = useMutation(
    trpc.flows.publish.mutationOptions({
      onSuccess({ status, version }) {
        toast.success(`Version ${version} is ${status === "live" ? "published" : "waiting for a manager"}.`);
        onClose();
      },
    }),
  );
  const isLive = live && !flow.hasUnpublishedChanges;
  return (
    <>
      <ProblemsNotice flow={flow} />
      <WarningsNotice flowId={id} />
      {flow.status === "paused" && <Notice tone="amber">The flow is paused, and stays so until you resume it.</Notice>}
      {flow.pendingApprovalId && (
        <Notice tone="blue">A version is already in review. If this one differs, that request is withdrawn.</Notice>
      )}
      {isLive && <Notice tone="green">The draft is the same as version {live.version}, which is published.</Notice>}
      {!live && flow.issues.length === 0 && <FirstVersion flow={flow} />}
      {live && !isLive && (
        <>
          <Section title={`What changed since version ${live.version}`}>
            <Loaded query={lookupsQuery}>
              {(lookups) => <ChangeList changes={describeChanges(live, flow, lookups)} />}
            </Loaded>
          </Section>
          <Section title="People already in the flow">
            <Loaded query={waiting}>
              {({ nodes }) => <WaitingChoice nodes={nodes} move={moveWaiting} onChange={setMoveWaiting} />}
            </Loaded>
          </Section>
        </>
      )}
      <ErrorNotice error={publish.error} />
      <DialogActions>
        <Button onClick={onClose}>Go back</Button>
        <Button
          variant="primary"
          busy={publish.isPending}
          disabled={flow.issues.length > 0 || (!!isLive && !flow.pendingApprovalId)}
          onClick={() => publish.mutate({ id, revision, moveWaiting })}
        >
          {label}
        </Button>
      </DialogActions>
    </>
  );
}

export function PublishDialog(props: PublishDialogProps) {
  const { requireApproval } = useTenant().tenant;
  const query = useQuery(useTRPC().flows.get.queryOptions({ id: props.flowId }, { refetchOnMount: "always" }));
  // The cached flow may predate the last save.
  const flow = query.isFetchedAfterMount && !query.error ? query.data : undefined;
  const name = query.data ? `“${query.data.name}”` : "this flow";
  return (
    <Dialog
      wide={!!query.data?.live}
      title={requireApproval ? `Submit ${name} for approval?` : `Publish ${name}?`}
      description={
        requireApproval ? "It goes to a manager, and is live once they approve it." : "It goes live at once."
      }
      onClose={props.onClose}
    >
      <Loaded query={{ data: flow, error: query.error, refetch: query.refetch }}>
        {(loaded) => <Review {...props} flow={loaded} />}
      </Loaded>
    </Dialog>
  );
}
