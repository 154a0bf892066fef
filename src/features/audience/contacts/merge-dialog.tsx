import { useMutation, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { toast } from "sonner";
import { Button } from "@/components/button";
import { Dialog, DialogActions } from "@/components/dialog";
import { Notice } from "@/components/notice";
import { ErrorNotice } from "@/features/platform/api/error-notice";
import { Loaded } from "@/features/platform/api/loaded";
import { useTRPC } from "@/features/platform/api/trpc";
import { pluralise } from "@/flow/format-text";
import type { Contact } from "./contact";
import { contactName, contactNameAndEmail } from "./contact-name";
import { ContactPicker, type PickedContact } from "./contact-picker";

function Consequences({ kept, otherId }: { kept: Contact; otherId: string }) {
  const query = useQuery(useTRPC().contacts.get.queryOptions({ id: otherId }));
  return (
    <Loaded query={query}>
      {(other) => (
        <>
          <ul className="grid list-disc gap-2 pl-5 wrap-anywhere">
            <li>
              {contactNameAndEmail(other)} is deleted. This contact gets their events, runs, messages and tags, and{" "}
              {pluralise(
                other.spend.reduce((sum, { orders }) => sum + orders, 0),
                "order",
              )}
              .
            </li>
            <li>Where both have a detail, this contact keeps its own.</li>
            {(kept.email ?? other.email) && <li>Email goes to {kept.email ?? other.email}.</li>}
          </ul>
          {other.emailConsent === "unsubscribed" && kept.emailConsent !== "unsubscribed" && (
            <Notice tone="amber">The other contact has unsubscribed, and an opt-out by either is kept.</Notice>
          )}
        </>
      )}
    </Loaded>
  );
}

export function MergeDialog({ contact, onClose }: { contact: Contact; onClose: () => void }) {
  const [other, setOther] = useState<PickedContact>();
  const merge = useMutation(
    useTRPC().contacts.merge.mutationOptions({
      onSuccess() {
        toast.success("The two contacts are now one.");
        onClose();
      },
    }),
  );
  const isSelf = other?.id === contact.id;
  return (
    <Dialog
      title={`Merge a contact into ${contactName(contact)}`}
      description="For one person who has two profiles. This cannot be undone."
      onClose={onClose}
    >
      <ContactPicker
        label="The other contact"
        value={other}
        onChange={setOther}
        error={isSelf ? "That is this contact. Choose the other one." : undefined}
      />
      {other && !isSelf && merge.isIdle && <Consequences kept={contact} otherId={other.id} />}
      <ErrorNotice error={merge.error} />
      <DialogActions>
        <Button onClick={onClose}>Cancel</Button>
        <Button
          variant="danger"
          disabled={!other || isSelf}
          busy={merge.isPending}
          onClick={() => other && merge.mutate({ id: contact.id, otherId: other.id })}
        >
          Merge for good
        </Button>
      </DialogActions>
    </Dialog>
  );
}
