"use client";

import { useQuery } from "@tanstack/react-query";
import { Merge, Pencil } from "lucide-react";
import { type ReactNode, useState } from "react";
import { StatusBadge } from "@/components/badge";
import { Button, TextLink } from "@/components/button";
import { Card } from "@/components/card";
import { Facts } from "@/components/facts";
import { Page } from "@/components/page";
import { Time } from "@/components/time";
import { ConsentCard } from "@/features/audience/contacts/consent-card";
import { CONSENTS, type Contact } from "@/features/audience/contacts/contact";
import { ContactDialog } from "@/features/audience/contacts/contact-dialog";
import { contactName } from "@/features/audience/contacts/contact-name";
import { MergeDialog } from "@/features/audience/contacts/merge-dialog";
import { TagsCard } from "@/features/audience/contacts/tags-card";
import { attributesOf, describeValue } from "@/features/audience/fields/custom-field";
import { MaskedValue } from "@/features/audience/fields/masked-value";
import { useFields } from "@/features/audience/fields/use-fields";
import { WhyCard } from "@/features/insights/why/why-card";
import { PrivacyCard } from "@/features/operations/privacy/privacy-card";
import { LoadedPage } from "@/features/platform/api/loaded";
import { REFRESH, useTRPC } from "@/features/platform/api/trpc";
import { useTenant } from "@/features/platform/tenant-context";
import { MASK } from "@/flow/encryption/encrypted-fields";
import { OrdersCard } from "./orders-card";
import { TimelineCard } from "./timeline-card";

function DetailsCard({ contact }: { contact: Contact }) {
  const fields = useFields().data ?? [];
  const attributes = attributesOf(contact.attributes, fields).map(
    ({ key, label, type, value }): [string, ReactNode] => {
      const field = value === MASK && fields.find((one) => one.key === key && one.encryption);
      return [
        label,
        field ? <MaskedValue key={key} contactId={contact.id} field={field} /> : describeValue(value, type),
      ];
    },
  );
  return (
    <Card title="Details">
      <div className="p-4">
        <Facts
          facts={[
            ["Email", contact.email],
            ["Phone", contact.phone],
            ["External id", contact.externalId],
            ["Time zone", contact.timezone?.replaceAll("_", " ")],
            ["Added", <Time key="added" exact value={contact.createdAt} />],
            ...attributes,
          ]}
        />
      </div>
    </Card>
  );
}

function SegmentsCard({ contact: { segments } }: { contact: Contact }) {
  const { href } = useTenant();
  return (
    <Card title="Segments">
      <ul className="grid gap-2 p-4 text-sm wrap-anywhere">
        {segments.length === 0 && <li className="text-muted">Not in any segment.</li>}
        {segments.map(({ id, name }) => (
          <li key={id}>
            <TextLink href={href(`/segments/${id}`)}>{name}</TextLink>
          </li>
        ))}
      </ul>
    </Card>
  );
}

export function ContactScreen({ id }: { id: string }) {
  const { href, atLeast } = useTenant();
  const [dialog, setDialog] = useState<"edit" | "merge">();
  const query = useQuery(useTRPC().contacts.get.queryOptions({ id }, { refetchInterval: REFRESH.list }));
  const back = { href: href("/contacts"), label: "Contacts" };
  return (
    <LoadedPage title="Contact" back={back} query={query}>
      {(contact) => (
        <Page
          title={contactName(contact)}
          back={back}
          badge={
            contact.suppressions.some(({ address }) => address === contact.email) ? (
              <StatusBadge label="Suppressed" tone="rose" />
            ) : contact.otherBlocks.some(({ channel }) => channel === "email") ? (
              <StatusBadge label="No marketing email" tone="rose" />
            ) : (
              <StatusBadge
                {...CONSENTS[contact.emailConsent]}
                {...(contact.emailConsent === "unknown" && { label: "Consent not known" })}
              />
            )
          }
          actions={
            <>
              {atLeast("manager") && (
                <Button icon={Merge} onClick={() => setDialog("merge")}>
                  Merge
                </Button>
              )}
              {atLeast("marketer") && (
                <Button icon={Pencil} onClick={() => setDialog("edit")}>
                  Edit
                </Button>
              )}
            </>
          }
        >
          <div className="grid items-start gap-5 xl:grid-cols-[22rem_minmax(0,1fr)]">
            <div className="grid min-w-0 gap-5 md:max-xl:grid-cols-2">
              <DetailsCard contact={contact} />
              <ConsentCard contact={contact} />
              <TagsCard contact={contact} />
              <SegmentsCard contact={contact} />
              <PrivacyCard id={id} />
            </div>
            <div className="grid min-w-0 gap-5">
              <WhyCard contactId={id} />
              <OrdersCard contact={contact} />
              <TimelineCard id={id} />
            </div>
          </div>
          {dialog === "edit" && <ContactDialog contact={contact} onClose={() => setDialog(undefined)} />}
          {dialog === "merge" && <MergeDialog contact={contact} onClose={() => setDialog(undefined)} />}
        </Page>
      )}
    </LoadedPage>
  );
}
