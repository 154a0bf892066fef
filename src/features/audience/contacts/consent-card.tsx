import { Card } from "@/components/card";
import { ChannelConsent } from "./channel-consent";
import { ConsentHistory } from "./consent-history";
import type { Contact } from "./contact";

export function ConsentCard({ contact }: { contact: Contact }) {
  return (
    <Card title="Consent">
      <div className="divide-y">
        <ChannelConsent contact={contact} channel="email" />
        {(contact.phone || contact.smsConsent !== "unknown") && <ChannelConsent contact={contact} channel="sms" />}
        <ConsentHistory id={contact.id} />
      </div>
    </Card>
  );
}
