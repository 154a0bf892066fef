import type { Rig } from "./rig";

/** SQL for a seeded row's id. Ids increase with `number`, as real UUIDv7 ids increase with time. */
export const seededId = (kind: number, number: string): string =>
  `('01900000-000${kind}-7000-8000-' || lpad(to_hex(${number}), 12, '0'))::uuid`;

export const CONTACT = 1;

/** Contacts written straight to the database, numbered from 1. */
export async function seedContacts({ sql, tenantId }: Pick<Rig, "sql" | "tenantId">, count: number): Promise<void> {
  await sql.query(
    `INSERT INTO contacts ("tenantId", id, "externalId", email, "firstName", "lastName", attributes, "createdAt")
     SELECT $1, ${seededId(CONTACT, "n")}, 'customer-' || n, 'customer.' || n || '@example.com',
       initcap(translate(left(md5(n % 2000 || 'f'), 6), '0123456789', 'ilmnorstuy')),
       initcap(translate(left(md5(n % 50000 || 'l'), 8), '0123456789', 'ilmnorstuy')),
       jsonb_build_object('tier', (ARRAY['bronze', 'silver', 'gold'])[1 + n % 3]), now() - ($2 - n) * interval '730 days' / $2
     FROM generate_series(1, $2::int) n`,
    [tenantId, count],
  );
  await sql.query("ANALYZE");
}
