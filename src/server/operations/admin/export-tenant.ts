import type { RunTrigger } from "@/flow/facts";
import { withSentence } from "@/server/delivery";
import { unpackTrigger, withWords } from "@/server/engine";
import type { App } from "@/server/platform";
import { inTenant, type Message, Prisma, type TenantScope } from "@/server/platform/db";
import { type ActorScope, raiseNotice, recordAudit } from "@/server/tenancy";
import { withoutCiphertext } from "./without-ciphertext";

type Row = Record<string, unknown>;

interface Table {
  name: string;
  key: string[];
  hasFiles: boolean;
}

const SECRET_COLUMN = /secret|hash|token|password|wrapped/i;
const PAGE_SIZE = 500;
const BINARY_PAGE_SIZE = 10;

/** Drops secret columns. Every exported row passes through here. */
function withoutSecretColumns(table: string, row: Row): { table: string; row: Row } {
  return { table, row: Object.fromEntries(Object.entries(row).filter(([column]) => !SECRET_COLUMN.test(column))) };
}

const toLines = (table: string, rows: Row[]): string =>
  rows.map((row) => `${JSON.stringify(withoutSecretColumns(table, row))}\n`).join("");

/** Lists tenant tables from the Postgres catalog, so that new tables are exported automatically. */
function listTables({ tx }: TenantScope): Promise<Table[]> {
  return tx.$queryRaw`
    SELECT c.relname::text AS name,
      ARRAY(SELECT a.attname::text FROM unnest(p.conkey) WITH ORDINALITY k (number, place)
        JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum = k.number ORDER BY k.place) AS key,
      EXISTS (SELECT FROM pg_attribute WHERE attrelid = c.oid AND atttypid = 'bytea'::regtype) AS "hasFiles"
    FROM pg_class c JOIN pg_constraint p ON p.conrelid = c.oid AND p.contype = 'p'
    WHERE c.relnamespace = 'public'::regnamespace AND c.relrowsecurity ORDER BY c.relname <> 'tenants', c.relname`;
}

const quote = (identifier: string): Prisma.Sql => Prisma.raw(`"${identifier.replaceAll('"', '""')}"`);

async function readPage({ tx }: TenantScope, { name, key, hasFiles }: Table, last: Row | undefined): Promise<Row[]> {
  const columns = Prisma.join(key.map(quote));
  const lastKey = JSON.stringify(Object.fromEntries(key.map((column) => [column, last?.[column]])));
  const values = key.map(
    (column) => Prisma.sql`(jsonb_populate_record(NULL::${quote(name)}, ${lastKey}::jsonb)).${quote(column)}`,
  );
  const rows = await tx.$queryRaw<{ row: Row }[]>`
    SELECT to_jsonb(stored) AS row FROM ${quote(name)} stored
    ${last ? Prisma.sql`WHERE (${columns}) > (${Prisma.join(values)})` : Prisma.empty}
    ORDER BY ${columns} LIMIT ${hasFiles ? BINARY_PAGE_SIZE : PAGE_SIZE}`;
  return rows.map(({ row }) => row);
}

/** Fills in what rows leave out because it can be worked out. */
async function unpacked(scope: TenantScope, table: string, rows: Row[]): Promise<Row[]> {
  if (table === "messages") return (await withWords(scope, rows as Message[])).map(withSentence);
  return table === "runs" ? rows.map((run) => ({ ...run, trigger: unpackTrigger(run.trigger as RunTrigger) })) : rows;
}

export async function recordTenantExport(scope: ActorScope, reveal: boolean): Promise<void> {
  const action = "admin.exportTenant";
  await recordAudit(scope, { category: "exported", action, summary: "Exported all of the tenant’s data" });
  if (!reveal || !scope.tenant.encryptedFields) return;
  await recordAudit(scope, { category: "revealed", action, summary: "Revealed all encrypted data in an export" });
  await raiseNotice(scope, {
    key: `revealed-export:${scope.now.toISOString()}`,
    role: "owner",
    title: "All encrypted data was exported",
    body: `${scope.actor.name} exported this tenant with the true values of its encrypted fields.`,
    path: "/audit",
  });
}

/**
 * Streams the tenant's data as NDJSON. Each page has its own transaction, so a slow download holds none open, and the
 * export is not a consistent snapshot.
 */
export async function* exportTenant(app: App, tenantId: string, reveal = false): AsyncGenerator<string, void> {
  for (const table of await inTenant(app, tenantId, listTables)) {
    let last: Row | undefined;
    do {
      const rows: Row[] = await inTenant(app, tenantId, async (scope) => {
        const stored = await readPage(scope, table, last);
        const written = await unpacked(scope, table.name, stored);
        return Promise.all(written.map((row) => withoutCiphertext(scope, table.name, row, reveal)));
      });
      last = rows.at(-1);
      if (last) yield toLines(table.name, rows);
    } while (last);
  }
  yield toLines("members", await inTenant(app, tenantId, ({ tx }) => tx.$queryRaw<Row[]>`SELECT * FROM members`));
  yield `${JSON.stringify({ end: true })}\n`;
}
