import { capitalised, quoted, spaced } from "@/flow/words";
import { toJsonText } from "../db/bulk";
import { type Field, type FieldType, Prisma } from "../db/generated/client";
import { page, type Page, type PageInput } from "../db/page";
import { lock, type Scope } from "../db/scope";
import { found, Refusal } from "../refusal";
import { ENGINE_LOCK } from "../runs/signal-awaited-events";
import { markStale } from "../segments/mark-stale";
import { toFieldValue } from "./field-values";

const MAX_FIELDS = 200;
const BATCH = 5_000;

interface Conversion {
  converted: number;
  /** Values that cannot have the type, which stay as they were. */
  unconverted: number;
}

export function listFields({ tx }: Scope, input: PageInput): Promise<Page<Field>> {
  return page(
    input,
    () => tx.field.count(),
    (window) => tx.field.findMany(window),
  );
}

function convert(type: FieldType, value: unknown): ReturnType<typeof toFieldValue> {
  const typed = toFieldValue(type, value);
  const losesDigits = typeof typed === "number" && typed !== value && Math.abs(typed) > Number.MAX_SAFE_INTEGER;
  return losesDigits ? undefined : typed;
}

async function convertValues(scope: Scope, key: string, type: FieldType): Promise<Conversion> {
  const result = { converted: 0, unconverted: 0 };
  let cursor: string | undefined;
  do {
    const rows = await scope.tx.$queryRaw<{ id: string; value: unknown }[]>`
      SELECT id, attributes -> ${key}::text AS value FROM contacts
      WHERE attributes -> ${key}::text <> 'null' ${cursor ? Prisma.sql`AND id > ${cursor}::uuid` : Prisma.empty}
      ORDER BY id LIMIT ${BATCH}`;
    const changes = rows.flatMap(({ id, value }) => {
      const typed = convert(type, value);
      if (typed === undefined) result.unconverted++;
      return typed === undefined || typed === value ? [] : [{ id, typed }];
    });
    result.converted += await scope.tx.$executeRaw`
      UPDATE contacts c SET attributes = attributes || jsonb_build_object(${key}::text, given.typed)
      FROM jsonb_to_recordset(${toJsonText(changes)}::jsonb) given(id uuid, typed jsonb)
      WHERE c.id = given.id AND c.id = ANY(${changes.map(({ id }) => id)}::uuid[])`;
    // Nobody did anything, so the segments that this moves them into start no flow.
    await markStale(
      scope,
      changes.map(({ id }) => ({ contactId: id, quiet: true })),
    );
    cursor = rows[BATCH - 1]?.id;
  } while (cursor);
  return result;
}

export async function createField(
  scope: Scope,
  { key, label, type: given }: { key: string; label?: string; type: FieldType | "string" },
): Promise<Field & Conversion> {
  const { tx } = scope;
  await lock(scope, ENGINE_LOCK);
  if (await tx.field.findFirst({ where: { key } }))
    throw new Refusal("CONFLICT", `There is already a field with the key ${quoted(key)}.`);
  if ((await tx.field.count()) >= MAX_FIELDS)
    throw new Refusal("BAD_REQUEST", `A tenant can have ${MAX_FIELDS} fields at most. Delete one first.`);
  const type = given === "string" ? "text" : given;
  const field = await tx.field.create({
    data: { key, type, label: label ?? (capitalised(spaced(key).trim()) || key) },
  });
  return { ...field, ...(await convertValues(scope, key, type)) };
}

/** The key stays, since rules, templates and integrations name it. */
export async function renameField({ tx }: Scope, { id, label }: { id: string; label: string }): Promise<Field> {
  const [field] = await tx.field.updateManyAndReturn({ where: { id }, data: { label } });
  return found(field, "field");
}

/** Contacts keep their values, as attributes with no type. */
export async function deleteField({ tx }: Scope, { id }: { id: string }): Promise<{ id: string }> {
  found(await tx.field.findFirst({ where: { id } }), "field");
  await tx.field.deleteMany({ where: { id } });
  return { id };
}
