import { Prisma } from "./generated/client";
import type { Scope } from "./scope";

/**
 * For speed alone, in a query that scans a large table. Row security parses the tenant's id again for each row, unless
 * the query names the tenant too: then Postgres compares the two once.
 */
export function ownRows({ tenant }: Scope, alias?: string): Prisma.Sql {
  return Prisma.sql`${Prisma.raw(alias ? `${alias}.` : "")}"tenantId" = ${tenant.id}::uuid`;
}
