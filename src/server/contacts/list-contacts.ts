import type { ContactFacts } from "@/flow/facts";
import { mapPage, page, type Page, type PageInput } from "../db/page";
import type { Scope } from "../db/scope";
import { contactFacts } from "./contact-facts";

export async function listContacts({ tx }: Scope, input: PageInput & { email?: string }): Promise<Page<ContactFacts>> {
  const where = { email: input.email?.trim().toLowerCase() };
  const contacts = await page(
    input,
    () => tx.contact.count({ where }),
    (window) => tx.contact.findMany({ ...window, where: { ...window.where, ...where } }),
  );
  return mapPage(contacts, contactFacts);
}
