import type { ContactFacts } from "@/flow/facts";
import { type Contact, Prisma } from "../db/generated/client";
import { mapPage, page, type Page, type PageInput } from "../db/page";
import type { Scope } from "../db/scope";
import { contactFacts } from "./contact-facts";
import { type ContactFilter, filterCondition } from "./contact-filter";

/** Newest first, after the cursor. */
export function findContacts({ tx }: Scope, condition: Prisma.Sql, { limit, cursor }: PageInput): Promise<Contact[]> {
  const after = cursor ? Prisma.sql`AND id < ${cursor}::uuid` : Prisma.empty;
  return tx.$queryRaw<Contact[]>`SELECT * FROM contacts WHERE ${condition} ${after} ORDER BY id DESC LIMIT ${limit}`;
}

export async function listContacts(
  scope: Scope,
  input: PageInput & ContactFilter,
): Promise<Page<ContactFacts & Pick<Contact, "smsConsent">>> {
  const condition = await filterCondition(scope, input);
  async function count(): Promise<number> {
    const [row] = await scope.tx.$queryRaw<{ count: number }[]>`SELECT count(*)::int FROM contacts WHERE ${condition}`;
    return row?.count ?? 0;
  }
  const contacts = await page(input, count, ({ take }) => findContacts(scope, condition, { ...input, limit: take }));
  return mapPage(contacts, (contact) => ({ ...contactFacts(contact), smsConsent: contact.smsConsent }));
}
