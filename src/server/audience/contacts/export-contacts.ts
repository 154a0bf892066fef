import { readKey } from "@/flow/json";
import { type App, RequestError } from "@/server/platform";
import { type Contact, inTenant, type Prisma, type TenantScope } from "@/server/platform/db";
import { type ContactFilter, contactFilterSql } from "./contact-filter";
import { findContacts } from "./list-contacts";

const BATCH = 500;
const MAX_ATTRIBUTES = 2_000;

type Row = (string | number | boolean | null | undefined)[];

const COLUMNS: Record<string, (contact: Contact) => Row[number]> = {
  external_id: (contact) => contact.externalId,
  email: (contact) => contact.email,
  first_name: (contact) => contact.firstName,
  last_name: (contact) => contact.lastName,
  phone: (contact) => contact.phone,
  timezone: (contact) => contact.timezone,
  tags: (contact) => contact.tags.join(", "),
  email_consent: (contact) => contact.emailConsent,
  email_consent_at: (contact) => contact.emailConsentAt?.toISOString(),
  email_consent_source: (contact) => contact.emailConsentSource,
  contact_created_at: (contact) => contact.createdAt.toISOString(),
};

function toCell(value: unknown): Row[number] {
  if (value === undefined || value === null) return null;
  return typeof value === "string" || typeof value === "number" ? value : JSON.stringify(value);
}

async function attributeKeys({ tx }: TenantScope, condition: Prisma.Sql): Promise<string[]> {
  const rows = await tx.$queryRaw<{ key: string }[]>`
    SELECT DISTINCT jsonb_object_keys(attributes) AS key FROM contacts WHERE ${condition} ORDER BY key LIMIT ${MAX_ATTRIBUTES + 1}`;
  if (rows.length > MAX_ATTRIBUTES)
    throw new RequestError(
      "BAD_REQUEST",
      `These contacts have over ${MAX_ATTRIBUTES} different attributes. Export fewer of them.`,
    );
  return rows.map(({ key }) => key);
}

/** Each batch is read in its own transaction, so a slow download does not tie up a database connection. */
export async function exportContacts(
  app: App,
  tenantId: string,
  filter: ContactFilter,
): Promise<{ header: string[]; batches: AsyncGenerator<Row[], void> }> {
  const { condition, keys } = await inTenant(app, tenantId, async (scope) => {
    const condition = await contactFilterSql(scope, filter);
    return { condition, keys: await attributeKeys(scope, condition()) };
  });
  async function* batches(): AsyncGenerator<Row[], void> {
    let cursor: string | undefined;
    do {
      const contacts = await inTenant(app, tenantId, (scope) =>
        findContacts(scope, condition, { limit: BATCH, cursor }),
      );
      yield contacts.map((contact) => [
        ...Object.values(COLUMNS).map((read) => read(contact)),
        ...keys.map((key) => toCell(readKey(contact.attributes, key))),
      ]);
      cursor = contacts[BATCH - 1]?.id;
    } while (cursor);
  }
  return { header: [...Object.keys(COLUMNS), ...keys.map((key) => `attributes.${key}`)], batches: batches() };
}
