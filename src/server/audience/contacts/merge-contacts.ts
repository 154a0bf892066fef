import { toJsonText, Prisma, type TenantScope } from "@/server/platform/db";

/** Every table that keeps a contact's history. A test checks this list against the schema. */
export const CONTACT_TABLES = [
  "runs",
  "visitors",
  "events",
  "orders",
  "messages",
  "refused_entries",
  "profile_changes",
  "backtest_journeys",
];

/** Moves each `from` contact's history to its `into` contact, and deletes `from`. An opt-out by either is kept. */
export async function mergeContacts({ tx }: TenantScope, merges: { from: string; into: string }[]): Promise<void> {
  if (merges.length === 0) return;
  const pairs = Prisma.sql`jsonb_to_recordset(${toJsonText(merges)}::jsonb) AS pair("from" uuid, "into" uuid)`;
  const mergedIds = merges.map(({ from }) => from);
  // Runs come first: moving them waits for any slice that is advancing them, so the rows that it adds are moved too.
  for (const table of CONTACT_TABLES)
    await tx.$executeRaw`UPDATE ${Prisma.raw(table)} SET "contactId" = pair."into" FROM ${pairs} WHERE "contactId" = pair."from" AND "contactId" = ANY(${mergedIds}::uuid[])`;
  await tx.$executeRaw`
    INSERT INTO segment_members ("segmentId", "contactId")
    SELECT "segmentId", pair."into" FROM segment_members JOIN ${pairs} ON "contactId" = pair."from" ON CONFLICT DO NOTHING`;
  await tx.$executeRaw`
    UPDATE contacts c SET ("smsConsent", "smsConsentAt", "smsConsentSource") = (s."smsConsent", s."smsConsentAt", s."smsConsentSource")
    FROM (
      SELECT DISTINCT ON (pair."into") pair."into", d.* FROM contacts d JOIN ${pairs} ON d.id = pair."from"
      WHERE d."smsConsent" <> 'unknown' ORDER BY pair."into", d."smsConsent" = 'unsubscribed' DESC
    ) s
    WHERE c.id = s."into" AND (c."smsConsent" = 'unknown' OR s."smsConsent" = 'unsubscribed')`;
  await tx.$executeRaw`
    WITH deleted AS (DELETE FROM contacts WHERE id = ANY(${mergedIds}::uuid[]) RETURNING *)
    UPDATE contacts c SET ("emailConsent", "emailConsentAt", "emailConsentSource", "emailConsentExplicit") =
      (s."emailConsent", s."emailConsentAt", s."emailConsentSource", s."emailConsentExplicit")
    FROM (
      SELECT DISTINCT ON (pair."into") pair."into", d.* FROM deleted d JOIN ${pairs} ON d.id = pair."from"
      WHERE d."emailConsent" <> 'unknown' ORDER BY pair."into", d."emailConsent" = 'unsubscribed' DESC
    ) s
    WHERE c.id = s."into" AND (c."emailConsent" = 'unknown' OR (c."emailConsent" = 'subscribed' AND s."emailConsent" = 'unsubscribed'))`;
}
