import { type Contact, ENGINE_LOCK, lock, type TenantScope } from "@/server/platform/db";
import { ContactWriter } from "../contacts/contact-writer";

interface ContactsByEmail {
  writer: ContactWriter;
  /** Oldest first. */
  contacts: [Contact, ...Contact[]];
}

/** Loads every contact with this email address. If there is none, adds one, which is stored by `writer.save()`. */
export async function findOrCreateContactsByEmail(scope: TenantScope, email: string): Promise<ContactsByEmail> {
  await lock(scope, ENGINE_LOCK);
  const writer = await ContactWriter.load(scope, [{ email }]);
  const [first = writer.resolve({}), ...others] = writer.existing;
  writer.update(first, { email, attributes: {} });
  return { writer, contacts: [first, ...others] };
}
