import { useMutation } from "@tanstack/react-query";
import { Card } from "@/components/card";
import { Facts } from "@/components/facts";
import { Time } from "@/components/time";
import { ConfirmButton } from "@/features/api/confirm-button";
import { useTRPC } from "@/features/api/trpc";
import { useTenant } from "@/features/shell/tenant-context";
import { capitalised } from "@/flow/words";
import { CONSENTS, type Contact } from "./contact";
import { contactName } from "./contact-name";

export function ConsentCard({ contact }: { contact: Contact }) {
  const { atLeast } = useTenant();
  const { mutateAsync } = useMutation(useTRPC().contacts.setConsent.mutationOptions());
  const { id, emailConsent, emailConsentAt, emailConsentSource } = contact;
  const name = contactName(contact);
  const optedOut = emailConsent === "unsubscribed";
  const record = (consent: "subscribed" | "unsubscribed") => async () => {
    await mutateAsync({ id, emailConsent: consent });
    return `${name} is ${consent}.`;
  };
  return (
    <Card title="Email consent">
      <div className="grid gap-3 p-4">
        <Facts
          facts={[
            ["Status", CONSENTS[emailConsent].label],
            ["Since", emailConsentAt && <Time exact value={emailConsentAt} />],
            ["Source", emailConsentSource && capitalised(emailConsentSource)],
          ]}
        />
        {atLeast("marketer") && (
          <div className="flex gap-2">
            {emailConsent !== "subscribed" && (
              <ConfirmButton
                size="sm"
                danger={optedOut}
                question={optedOut ? "Undo this opt-out?" : `Subscribe ${name}?`}
                consequence={
                  optedOut
                    ? `${name} opted out of your email. Go on only if they have asked for it again. The change is recorded under your name.`
                    : "Go on only if they asked for your email. The change is recorded under your name."
                }
                confirmLabel={optedOut ? "They asked to subscribe again" : "Subscribe"}
                action={record("subscribed")}
              >
                Subscribe
              </ConfirmButton>
            )}
            {!optedOut && (
              <ConfirmButton
                size="sm"
                question={`Unsubscribe ${name}?`}
                consequence="They get no more marketing email, including any that is waiting to go out."
                confirmLabel="Unsubscribe"
                action={record("unsubscribed")}
              >
                Unsubscribe
              </ConfirmButton>
            )}
          </div>
        )}
      </div>
    </Card>
  );
}
