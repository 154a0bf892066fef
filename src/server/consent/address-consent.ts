import { ContactBook } from "../contacts/contact-book";
import type { Contact } from "../db/generated/client";
import { lock, type Scope } from "../db/scope";
import { ENGINE_LOCK } from "../runs/signal-awaited-events";

interface Addressees {
  book: ContactBook;
  /** The oldest first. */
  contacts: [Contact, ...Contact[]];
}

/** Everyone who has the address. If nobody has, a new contact, who exists once the book is saved. */
export async function openAddressees(scope: Scope, email: string): Promise<Addressees> {
  await lock(scope, ENGINE_LOCK);
  const book = await ContactBook.open(scope, [{ email }]);
  const [first = book.resolve({}), ...others] = book.known;
  book.update(first, { email, attributes: {} });
  return { book, contacts: [first, ...others] };
}

/** An opt-out by any contact holds for the address. `since` asks only for opt-outs from then on. */
export async function hasOptedOut({ tx }: Scope, email: string, since?: Date): Promise<boolean> {
  const where = { email, emailConsent: "unsubscribed", emailConsentAt: since && { gte: since } } as const;
  return (await tx.contact.count({ where })) > 0;
}
