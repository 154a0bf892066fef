import { toMajor } from "@/flow/money";
import { openContact, openProfileChange } from "@/server/audience";
import { withSentence } from "@/server/delivery";
import { openRun, openStep, withWords } from "@/server/engine";
import { openRow } from "@/server/platform";
import { type Message, Prisma, type ProfileChange, type TenantScope } from "@/server/platform/db";
import { type ActorScope, recordExport, requireRevealPermission } from "@/server/tenancy";
import { type DataSubject, findDataSubject } from "./find-data-subject";
import { PERSONAL_DATA_TABLES } from "./personal-data-tables";

type Row = Record<string, unknown>;

const INTERNAL = new Set(["tenantId", "sealed", "secrets", "layoutId", "slots"]);

const inMajorUnits = (row: Row, ...columns: string[]): Row => ({
  ...row,
  ...Object.fromEntries(columns.map((column) => [column, toMajor(Number(row[column]), String(row.currency))])),
});

function readable(scope: TenantScope, person: DataSubject, table: string, row: Row): object | undefined {
  switch (table) {
    case "contacts":
      return { ...row, attributes: openContact(scope, person.contact).attributes };
    case "events":
    case "messages":
    case "approvals":
      return openRow(scope, table, row as Parameters<typeof openRow>[2]);
    case "runs":
      return openRun(scope, row as unknown as Parameters<typeof openRun>[1]);
    case "steps":
      return openStep(scope, row as Parameters<typeof openStep>[1]);
    case "profile_changes":
      return { ...row, change: openProfileChange(scope, row as ProfileChange) };
    case "orders":
      return inMajorUnits(row, "total", "refunded");
    case "order_lines":
      return inMajorUnits(row, "price");
    case "import_rows":
      return person.refusedRows.find(({ importId, line }) => importId === row.importId && line === row.line);
    default:
      return row;
  }
}

export async function exportContact(scope: ActorScope, { id }: { id: string }): Promise<Row> {
  const person = await findDataSubject(scope, id);
  if (scope.tenant.encryptedFields) await requireRevealPermission(scope);
  await recordExport(scope, "privacy.export", "Exported everything about a contact", id);
  const file: Row = { format: "millrace-contact", formatVersion: 1, exportedAt: scope.now.toISOString() };
  for (const { table, section, where, extraColumn: adds } of PERSONAL_DATA_TABLES.toReversed()) {
    if (!section) continue;
    const stored = await scope.tx.$queryRaw<{ row: Row }[]>`
      SELECT to_jsonb(theirs) AS row FROM (
        SELECT t.* ${Prisma.raw(adds ? `, ${adds}` : "")} FROM ${Prisma.raw(table)} t WHERE ${where(person)} ORDER BY t
      ) theirs`;
    const theirs = stored.map(({ row }) => row);
    const rows = (table === "messages" ? (await withWords(scope, theirs as Message[])).map(withSentence) : theirs).map(
      (row) =>
        Object.fromEntries(
          Object.entries(readable(scope, person, table, row) ?? {}).filter(([key]) => !INTERNAL.has(key)),
        ),
    );
    file[section] = table === "contacts" ? rows[0] : rows;
  }
  return file;
}
