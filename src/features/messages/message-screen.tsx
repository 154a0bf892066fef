"use client";

import { useQuery } from "@tanstack/react-query";
import { StatusBadge } from "@/components/badge";
import { TextLink } from "@/components/button";
import { Card } from "@/components/card";
import { Disclosure } from "@/components/disclosure";
import { EmailPreview } from "@/components/email-preview";
import { Facts } from "@/components/facts";
import { Notice } from "@/components/notice";
import { Page } from "@/components/page";
import { Time } from "@/components/time";
import { LoadedPage } from "@/features/api/loaded";
import { REFRESH, useTRPC } from "@/features/api/trpc";
import { ContactLink } from "@/features/contacts/contact-link";
import { useTenant } from "@/features/shell/tenant-context";
import { capitalised } from "@/flow/words";
import { MessageActions } from "./message-actions";
import { MESSAGE_STATUSES, type Message } from "./message-status";

const UNSETTLED: Message["status"][] = ["held", "failed", "unknown"];

function Delivery({ message }: { message: Message }) {
  const { href } = useTenant();
  const technical: [string, string | null][] = [
    ["Provider’s reference", message.providerId],
    ...Object.entries(message.headers),
  ];
  return (
    <div className="grid gap-3 p-4">
      <Facts
        facts={[
          ["To", message.to],
          ["From", message.from],
          ["Written", <Time key="written" exact value={message.createdAt} />],
          ["Sent", message.sentAt && <Time exact value={message.sentAt} />],
          [
            "Through",
            message.provider === "mailbox" ? "This mailbox only" : message.provider && capitalised(message.provider),
          ],
          [
            "Flow",
            <TextLink key="flow" href={href(`/flows/${message.flowId}`)}>
              {message.flowName}
            </TextLink>,
          ],
          [
            "Run",
            <TextLink key="run" href={href(`/runs/${message.runId}`)}>
              See what led to it
            </TextLink>,
          ],
        ]}
      />
      {technical.some(([, value]) => value) && (
        <Disclosure summary="Technical details">
          <Facts facts={technical} />
        </Disclosure>
      )}
    </div>
  );
}

export function MessageScreen({ id }: { id: string }) {
  const { href } = useTenant();
  const query = useQuery(
    useTRPC().messages.get.queryOptions(
      { id },
      { refetchInterval: ({ state }) => (state.data?.status === "queued" ? REFRESH.moving : REFRESH.background) },
    ),
  );
  const back = { href: href("/mailbox"), label: "Mailbox" };
  return (
    <LoadedPage title="Email" back={back} query={query}>
      {(message) => {
        const look = MESSAGE_STATUSES[message.status];
        return (
          <Page
            title={message.subject || "No subject"}
            back={back}
            badge={<StatusBadge {...look} />}
            description={
              message.contactId ? (
                <>
                  To <ContactLink id={message.contactId}>{message.to || "a contact with no address"}</ContactLink>
                </>
              ) : (
                message.to && `To ${message.to}`
              )
            }
          >
            {(message.status !== "sent" || message.reason) && (
              <Notice
                tone={look.tone}
                title={look.sentence}
                action={UNSETTLED.includes(message.status) && <MessageActions message={message} />}
              >
                {message.reason}
              </Notice>
            )}
            <div className="grid items-start gap-5 xl:grid-cols-[minmax(0,1fr)_22rem]">
              <Card>
                <EmailPreview
                  html={message.html}
                  text={message.text || (message.html ? null : "This email has no content yet.")}
                />
              </Card>
              <Card title="Delivery">
                <Delivery message={message} />
              </Card>
            </div>
          </Page>
        );
      }}
    </LoadedPage>
  );
}
