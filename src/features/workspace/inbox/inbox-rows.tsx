import { useMutation } from "@tanstack/react-query";
import {
  Bell,
  Layers,
  LayoutTemplate,
  type LucideIcon,
  Palette,
  TicketPercent,
  Undo2,
  UserCheck,
  Workflow,
  X,
} from "lucide-react";
import type { ReactNode } from "react";
import { toast } from "sonner";
import { Badge } from "@/components/badge";
import { Button } from "@/components/button";
import { formatNumber } from "@/components/format";
import { RowLink } from "@/components/table";
import { Time } from "@/components/time";
import { errorMessage } from "@/features/platform/api/errors";
import { useTRPC } from "@/features/platform/api/trpc";
import type { TenantInbox } from "./use-inbox";

const KINDS = {
  step: { icon: UserCheck, noun: "A step" },
  flow: { icon: Workflow, noun: "A new flow version" },
  template: { icon: LayoutTemplate, noun: "A new template version" },
  coupon: { icon: TicketPercent, noun: "A new coupon offer" },
  brand: { icon: Palette, noun: "A change to the brand" },
};

interface RowProps {
  icon: LucideIcon;
  href: string;
  title: string;
  detail: string;
  at: string;
  action?: ReactNode;
  children?: ReactNode;
}

function Row({ icon: Icon, href, title, detail, at, action, children }: RowProps) {
  return (
    <li className="hover:bg-subtle relative flex items-start gap-3 px-4 py-3">
      <Icon className="text-muted mt-0.5 size-4 shrink-0" />
      <div className="min-w-0 flex-1 wrap-anywhere whitespace-pre-line">
        <RowLink href={href} detail={detail}>
          {title}
        </RowLink>
        <div className="text-muted mt-1 flex flex-wrap items-center gap-x-3 gap-y-1 text-sm">
          <Time value={at} />
          {children}
        </div>
      </div>
      {action}
    </li>
  );
}

function RequestRow({ base, request }: { base: string; request: TenantInbox["requests"][number] }) {
  const { id, kind, count, flowId, flowName, nodeId, requestedBy, assignee, overdue, expiresAt } = request;
  const { icon, noun } = KINDS[kind];
  const origin = kind === "step" ? ` in “${flowName}”` : requestedBy ? ` from ${requestedBy}` : "";
  const look =
    count > 1
      ? {
          icon: Layers,
          href: `${base}/approvals?${new URLSearchParams({ flow: flowId ?? "", step: nodeId ?? "" })}`,
          title: `${formatNumber(count)} requests in “${flowName}”`,
          detail: `Such as: ${request.title}`,
        }
      : { icon, href: `${base}/approvals/${id}`, title: request.title, detail: noun + origin };
  return (
    <Row {...look} at={request.createdAt}>
      {expiresAt && (
        <span>
          {count > 1 ? "The first expires" : "Expires"} <Time value={expiresAt} />
        </span>
      )}
      {assignee && <Badge>For {assignee}</Badge>}
      {overdue && <Badge tone="amber">Overdue</Badge>}
    </Row>
  );
}

export function InboxRows({ inbox: { id: tenantId, requests, sentBack, notices } }: { inbox: TenantInbox }) {
  const base = `/t/${tenantId}`;
  const dismiss = useMutation(
    useTRPC().inbox.dismiss.mutationOptions({ onError: (error) => toast.error(errorMessage(error)) }),
  );
  return (
    <ul className="divide-y">
      {sentBack.map(({ id, title, decidedBy, comment, decidedAt }) => (
        <Row
          key={id}
          icon={Undo2}
          href={`${base}/approvals/${id}`}
          title={title}
          detail={`Sent back by ${decidedBy}${comment ? `: “${comment}”` : ""}`}
          at={decidedAt}
        />
      ))}
      {requests.map((request) => (
        <RequestRow key={request.id} base={base} request={request} />
      ))}
      {notices.map(({ id, title, body, path, createdAt }) => (
        <Row
          key={id}
          icon={Bell}
          href={base + path}
          title={title}
          detail={body}
          at={createdAt}
          action={
            <Button
              variant="ghost"
              size="icon"
              icon={X}
              className="relative"
              aria-label={`Dismiss “${title}”`}
              busy={dismiss.isPending && dismiss.variables.id === id}
              onClick={() => dismiss.mutate({ tenantId, id })}
            />
          }
        />
      ))}
    </ul>
  );
}
