import { Prisma } from "@/server/platform/db";
import type { DataSubject } from "./find-data-subject";

const { sql } = Prisma;

interface PersonalDataTable {
  table: string;
  /** The table's key in the export. Null for internal tables that are not exported. */
  section: string | null;
  /** Selects the person's rows. */
  where: (person: DataSubject) => Prisma.Sql;
  /** SQL for an extra export column that explains an id, such as the flow's name. The row's alias is `t`. */
  extraColumn?: string;
  /** It is exported, but its rows go with those of the table behind it. */
  isView?: boolean;
}

const own = ({ contact }: DataSubject) => sql`"contactId" = ${contact.id}::uuid`;
const ofRuns = ({ runIds }: DataSubject) => sql`"runId" = ANY(${runIds}::uuid[])`;
const ofEvents = ({ eventIds }: DataSubject) => sql`"eventId" = ANY(${eventIds}::uuid[])`;
const addressed =
  (column: string) =>
  ({ addresses }: DataSubject) =>
    sql`${Prisma.raw(column)} = ANY(${addresses}::text[])`;
export const subjectMessagesSql = (person: DataSubject): Prisma.Sql =>
  sql`(${own(person)} OR ${ofRuns(person)} OR ("contactId" IS NULL AND ${addressed('"to"')(person)}))`;
const nameOf = (table: string, kind: string): string =>
  `(SELECT name FROM ${table} WHERE id = t."${kind}Id") AS ${kind}`;

/**
 * Every table that holds a contact's data, in deletion order: each comes before the tables its `where` reads. A test
 * checks this list against the schema.
 */
export const PERSONAL_DATA_TABLES: PersonalDataTable[] = [
  {
    table: "touches",
    section: "touches",
    where: (person) => sql`"messageId" IN (SELECT id FROM messages WHERE ${subjectMessagesSql(person)})`,
  },
  {
    table: "coupon_grants",
    section: "couponCodes",
    where: (person) =>
      sql`${own(person)} OR "messageId" IN (SELECT id FROM messages WHERE ${subjectMessagesSql(person)})`,
    extraColumn: `(SELECT code FROM coupon_codes WHERE id = t."codeId")`,
  },
  {
    table: "messages",
    section: "messages",
    where: subjectMessagesSql,
    extraColumn: `(SELECT "dueAt" FROM outbox WHERE id = t.id)`,
  },
  {
    table: "removed_messages",
    section: "removedMessages",
    where: (person) => sql`${own(person)} OR ("contactId" IS NULL AND ${addressed('"to"')(person)})`,
  },
  {
    table: "removed_runs",
    section: "removedRuns",
    where: ({ runIds }) => sql`id = ANY(${runIds}::uuid[])`,
    extraColumn: nameOf("flows", "flow"),
  },
  {
    table: "approval_comments",
    section: "comments",
    where: (person) => sql`"approvalId" IN (SELECT id FROM approvals WHERE ${ofRuns(person)})`,
  },
  { table: "approvals", section: "requests", where: ofRuns },
  { table: "content", section: "posts", where: ofRuns },
  { table: "steps", section: "steps", where: ofRuns },
  {
    table: "runs",
    section: "runs",
    where: ({ runIds }) => sql`id = ANY(${runIds}::uuid[])`,
    extraColumn: nameOf("flows", "flow"),
  },
  {
    table: "refused_entries",
    section: "refusals",
    where: (person) => sql`${own(person)} OR ${ofEvents(person)}`,
    extraColumn: nameOf("flows", "flow"),
  },
  {
    table: "deliveries",
    section: "storeDeliveries",
    where: (person) => sql`${ofEvents(person)} OR ${person.mentions.sql("reason")}`,
  },
  { table: "events", section: "events", where: ({ eventIds }) => sql`id = ANY(${eventIds}::uuid[])` },
  { table: "refunds", section: "refunds", where: ({ orderIds }) => sql`"orderExternalId" = ANY(${orderIds}::text[])` },
  {
    table: "order_lines",
    section: "orderLines",
    where: (person) => sql`"orderId" IN (SELECT id FROM orders WHERE ${own(person)})`,
    extraColumn: `(SELECT currency FROM orders WHERE id = t."orderId")`,
  },
  { table: "orders", section: "orders", where: own },
  {
    table: "store_states",
    section: null,
    where: (person) => sql`(kind = 'order' AND "externalId" = ANY(${person.orderIds}::text[]))
      OR (kind = 'checkout' AND "externalId" = ANY(ARRAY(SELECT "externalId" FROM checkouts WHERE ${own(person)})))
      OR (kind = 'customer' AND "externalId" = ANY(ARRAY(SELECT "anonymousId" FROM visitors WHERE ${own(person)})))`,
  },
  { table: "checkouts", section: "checkouts", where: own },
  { table: "product_waits", section: "awaitedProducts", where: own },
  { table: "sign_ups", section: "signUps", where: addressed("email"), extraColumn: nameOf("sign_up_forms", "form") },
  {
    table: "address_refusals",
    section: "declinedTopics",
    where: (person) => sql`${addressed("address")(person)} AND "topicId" IS NOT NULL`,
    extraColumn: `at AS "createdAt", ${nameOf("topics", "topic")}`,
    isView: true,
  },
  {
    table: "consent_records",
    section: "consent",
    where: (person) => sql`${own(person)} OR ("contactId" IS NULL AND ${addressed("address")(person)})`,
    extraColumn: nameOf("topics", "topic"),
  },
  { table: "once_sent", section: null, where: (person) => sql`${own(person)} OR ${addressed("address")(person)}` },
  { table: "suppressions", section: "suppressions", where: addressed("address") },
  {
    table: "import_rows",
    section: "refusedImportRows",
    where: ({ refusedRows }) => sql`("importId", line) IN (SELECT * FROM unnest(
      ${refusedRows.map(({ importId }) => importId)}::uuid[], ${refusedRows.map(({ line }) => line)}::int[]))`,
  },
  { table: "segment_members", section: "segments", where: own, extraColumn: nameOf("segments", "segment") },
  { table: "profile_changes", section: "profileChanges", where: own },
  { table: "backtest_journeys", section: "backtestJourneys", where: own },
  { table: "visitors", section: "anonymousIds", where: own },
  { table: "former_ids", section: "formerIds", where: own },
  { table: "stale_contacts", section: null, where: own },
  { table: "contacts", section: "profile", where: ({ contact }) => sql`id = ${contact.id}::uuid` },
];
