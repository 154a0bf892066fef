import { useMutation } from "@tanstack/react-query";
import { Facts } from "@/components/facts";
import { Notice } from "@/components/notice";
import { Time } from "@/components/time";
import { ConfirmButton } from "@/features/platform/api/confirm-button";
import { useTRPC } from "@/features/platform/api/trpc";
import { useTenant } from "@/features/platform/tenant-context";
import { capitalise } from "@/flow/format-text";
import { CONSENTS, type Contact } from "./contact";
import { contactName } from "./contact-name";

const CHANNELS = {
  email: { title: "Email", noun: "email", address: "email", on: "Subscribe", off: "Unsubscribe" },
  sms: { title: "SMS", noun: "texts", address: "phone", on: "Allow texts", off: "Stop texts" },
} as const;

const CAUSES: Record<string, string> = {
  bounce: "The address bounced.",
  complaint: "They reported a message as spam.",
  stop: "They replied STOP.",
};

export function ChannelConsent({ contact, channel }: { contact: Contact; channel: keyof typeof CHANNELS }) {
  const { atLeast } = useTenant();
  const { mutateAsync } = useMutation(useTRPC().contacts.setConsent.mutationOptions());
  const { title, noun, address, on, off } = CHANNELS[channel];
  const [consent, since, source] = [
    contact[`${channel}Consent`],
    contact[`${channel}ConsentAt`],
    contact[`${channel}ConsentSource`],
  ];
  const suppression = contact.suppressions.find((one) => one.address === contact[address]);
  const name = contactName(contact);
  const block = contact.otherBlocks.find((one) => one.channel === channel);
  const optedOut = consent === "unsubscribed" || !!block;
  const record = (choice: "subscribed" | "unsubscribed") => async () => {
    await mutateAsync({ id: contact.id, [`${channel}Consent`]: choice });
    return `${name} is ${choice}.`;
  };
  return (
    <div className="grid gap-3 p-4">
      <Facts
        facts={[
          [title, CONSENTS[consent].label],
          ["Since", since && <Time exact value={since} />],
          ["Source", source && capitalise(source)],
          ["Declined topics", channel === "email" && contact.declinedTopics.map((topic) => topic.name).join(", ")],
        ]}
      />
      {suppression && (
        <Notice tone="rose" title="Suppressed">
          {CAUSES[suppression.cause]} They get no {noun} at all, not even receipts.
        </Notice>
      )}
      {block && !suppression && (
        <Notice tone="rose" title={`No marketing ${noun}`}>
          {block.cause === "complaint"
            ? "They reported a message as spam at an earlier address"
            : `Someone unsubscribed at ${contact[address]}`}{" "}
          on <Time exact value={block.since} />. That holds until they subscribe again.
        </Notice>
      )}
      {atLeast("marketer") && (
        <div className="flex gap-2">
          {(consent !== "subscribed" || block) && (
            <ConfirmButton
              size="sm"
              danger={optedOut}
              question={optedOut ? "Undo this opt-out?" : `Subscribe ${name}?`}
              consequence={
                optedOut
                  ? `There is an opt-out of your ${noun} for ${name}. Go on only if they have asked to hear from you again. The change is recorded under your name.`
                  : `Go on only if they asked for your ${noun}. The change is recorded under your name.`
              }
              confirmLabel={optedOut ? "They asked to subscribe again" : "Subscribe"}
              action={record("subscribed")}
            >
              {on}
            </ConfirmButton>
          )}
          {consent !== "unsubscribed" && (
            <ConfirmButton
              size="sm"
              question={`Unsubscribe ${name}?`}
              consequence={`They get no more marketing ${noun}, including any waiting to go out.`}
              confirmLabel="Unsubscribe"
              action={record("unsubscribed")}
            >
              {off}
            </ConfirmButton>
          )}
        </div>
      )}
    </div>
  );
}
