import { Prisma, type TenantScope, toJsonText } from "@/server/platform/db";
import { mergeConsent } from "../consent/merge-consent";

/** Every table that keeps a contact's history. A test checks this list against the schema. */
export const CONTACT_TABLES = [
  "runs",
  "visitors",
  "events",
  "orders",
  "checkouts",
  "product_waits",
  "messages",
  "removed_runs",
  "removed_messages",
  "refused_entries",
  "profile_changes",
  "backtest_journeys",
  "former_ids",
  "coupon_grants",
  "once_sent",
];

/** Moves each `from` contact's history to its `into` contact, and deletes `from`. An opt-out by either is kept. */
export async function mergeContacts(scope: TenantScope, merges: { from: string; into: string }[]): Promise<void> {
  if (merges.length === 0) return;
  const { tx } = scope;
  const pairs = Prisma.sql`jsonb_to_recordset(${toJsonText(merges)}::jsonb) AS pair("from" uuid, "into" uuid)`;
  const mergedIds = merges.map(({ from }) => from);
  // Runs come first: moving them waits for any slice that is advancing them, so the rows that it adds are moved too.
  for (const table of CONTACT_TABLES)
    await tx.$executeRaw`UPDATE ${Prisma.raw(table)} SET "contactId" = pair."into" FROM ${pairs} WHERE "contactId" = pair."from" AND "contactId" = ANY(${mergedIds}::uuid[])`;
  await tx.$executeRaw`
    INSERT INTO segment_members ("segmentId", "contactId")
    SELECT "segmentId", pair."into" FROM segment_members JOIN ${pairs} ON "contactId" = pair."from" ON CONFLICT DO NOTHING`;
  await mergeConsent(scope, merges);
  await tx.$executeRaw`DELETE FROM contacts WHERE id = ANY(${mergedIds}::uuid[])`;
}
