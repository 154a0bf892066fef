import type { ContactFacts } from "@/flow/facts";
import { mapPage, page, type Page, type PageInput } from "../db/page";
import type { Scope } from "../db/scope";
import { contactFacts } from "./contact-facts";

export async function listContacts(
  { tx }: Scope,
  input: PageInput & { email?: string; search?: string },
): Promise<Page<ContactFacts>> {
  const contains = { contains: input.search?.trim().replace(/[\\%_]/g, "\\$&"), mode: "insensitive" } as const;
  const OR = input.search ? [{ email: contains }, { firstName: contains }, { lastName: contains }] : undefined;
  const where = { email: input.email?.trim().toLowerCase(), OR };
  const contacts = await page(
    input,
    () => tx.contact.count({ where }),
    (window) => tx.contact.findMany({ ...window, where: { ...window.where, ...where } }),
  );
  return mapPage(contacts, contactFacts);
}
