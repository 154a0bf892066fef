import type { Outputs } from "@/features/api/trpc";

type Contact = Outputs["runs"]["get"]["contact"];

export function contactName(contact: Contact): string {
  if (!contact) return "No contact";
  const name = [contact.firstName, contact.lastName].filter(Boolean).join(" ");
  return name || contact.email || (contact.externalId ? `Customer ${contact.externalId}` : "Anonymous visitor");
}

export function contactNameAndEmail(contact: Contact): string {
  const name = contactName(contact);
  return contact?.email && contact.email !== name ? `${name} (${contact.email})` : name;
}
