import { TextLink } from "@/components/button";
import { Card } from "@/components/card";
import { Disclosure } from "@/components/disclosure";
import { Facts } from "@/components/facts";
import { Time } from "@/components/time";
import { useTenant } from "@/features/platform/tenant-context";
import { capitalise } from "@/flow/format-text";
import { type Message, originOf } from "./message-status";

const PROVIDERS: Record<string, string> = { mailbox: "This mailbox only", smtp: "Your SMTP server" };

const moment = (value: string | null) => value && <Time exact value={value} />;

export function DeliveryCard({ message }: { message: Message }) {
  const { href } = useTenant();
  const { provider, runId, flowId, nodeId, variant } = message;
  const isUnreported = message.status === "sent" && !message.bouncedAt && provider !== "mailbox";
  const technical: [string, string | null][] = [
    ["Provider’s reference", message.providerId],
    ...Object.entries(message.headers),
  ];
  return (
    <Card title="Delivery">
      <div className="grid gap-3 p-4">
        <Facts
          facts={[
            ["To", message.to],
            ["From", message.from],
            [
              "Kind",
              `${message.transactional ? "Transactional" : "Marketing"} ${message.channel === "sms" ? "SMS" : "email"}`,
            ],
            ["Variant", variant],
            ["Through", provider && (PROVIDERS[provider] ?? capitalise(provider))],
            ["Created", moment(message.createdAt)],
            ["Sent", moment(message.sentAt)],
            ["Delivered", moment(message.deliveredAt) ?? (isUnreported && "Not reported by the provider")],
            ["Bounced", moment(message.bouncedAt)],
            ["Opened", moment(message.openedAt)],
            ["Clicked", moment(message.clickedAt)],
            ["Marked as spam", moment(message.complainedAt)],
            ["Unsubscribed", moment(message.unsubscribedAt)],
            ["Purpose", !runId && originOf(message)],
            ["Flow", runId && <TextLink href={href(`/flows/${flowId}`)}>{message.flowName}</TextLink>],
            ["Run", runId && <TextLink href={href(`/runs/${runId}`)}>See what led to it</TextLink>],
            [
              "Results",
              runId && message.contactId && (
                <TextLink href={href(`/flows/${flowId}/results?message=${encodeURIComponent(nodeId)}`)}>
                  See how this message does
                </TextLink>
              ),
            ],
          ]}
        />
        {technical.some(([, value]) => value) && (
          <Disclosure summary="Technical details">
            <Facts facts={technical} />
          </Disclosure>
        )}
      </div>
    </Card>
  );
}
