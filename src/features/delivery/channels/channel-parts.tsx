import { useQuery } from "@tanstack/react-query";
import { Plus } from "lucide-react";
import { useState } from "react";
import { StatusBadge, type StatusStyle } from "@/components/badge";
import { Button } from "@/components/button";
import { type Outputs, useTRPC } from "@/features/platform/api/trpc";
import { ConnectionDialog } from "@/features/tenancy/connections/connection-dialog";

export type Sending = Outputs["domains"]["sending"];
export type ChannelState = Sending["email"];

const PROVIDER_STYLES: Record<ChannelState["provider"], StatusStyle> = {
  mailbox: { label: "Goes to the Mailbox", tone: "slate" },
  unavailable: { label: "Held", tone: "amber" },
  resend: { label: "Sent through Resend", tone: "green" },
  smtp: { label: "Sent through SMTP", tone: "green" },
  twilio: { label: "Sent through Twilio", tone: "green" },
};

export function ChannelBadge({ channel }: { channel: ChannelState }) {
  return <StatusBadge {...PROVIDER_STYLES[channel.problem ? "unavailable" : channel.provider]} />;
}

export function ConnectButton({ type, onAdded }: { type: string; onAdded: (id: string) => void }) {
  const kind = useQuery(useTRPC().connections.types.queryOptions()).data?.find((one) => one.type === type);
  const [isOpen, setOpen] = useState(false);
  if (!kind) return null;
  return (
    <>
      <Button size="sm" icon={Plus} onClick={() => setOpen(true)}>
        Connect {kind.label}
      </Button>
      {isOpen && <ConnectionDialog type={kind} onAdded={onAdded} onClose={() => setOpen(false)} />}
    </>
  );
}
