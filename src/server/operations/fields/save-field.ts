import { isDeepStrictEqual } from "node:util";
import { roleToReveal } from "@/flow/encryption/sensitivity";
import { capitalise, humaniseKey, quoteValue } from "@/flow/format-text";
import { type FieldProtection, markStale, resolveEncryption, toFieldValue } from "@/server/audience";
import { found, RequestError } from "@/server/platform";
import {
  asJson,
  ENGINE_LOCK,
  type Field,
  type FieldType,
  lock,
  Prisma,
  type TenantScope,
  toJsonText,
} from "@/server/platform/db";
import { type ActorScope, hasRole } from "@/server/tenancy";
import { changeEncryptedFields } from "./change-encrypted-fields";

const MAX_FIELDS = 200;
const BATCH = 5_000;

interface ConversionCounts {
  converted: number;
  /** How many values could not be converted to the type. They are left unchanged. */
  unconverted: number;
}

function convert(type: FieldType, value: unknown, zone: string): ReturnType<typeof toFieldValue> {
  const typed = toFieldValue(type, value, zone);
  const losesDigits = typeof typed === "number" && typed !== value && Math.abs(typed) > Number.MAX_SAFE_INTEGER;
  return losesDigits ? undefined : typed;
}

async function convertValues(scope: TenantScope, key: string, type: FieldType): Promise<ConversionCounts> {
  const result = { converted: 0, unconverted: 0 };
  let cursor: string | undefined;
  do {
    const rows = await scope.tx.$queryRaw<{ id: string; value: unknown }[]>`
      SELECT id, attributes -> ${key}::text AS value FROM contacts
      WHERE attributes -> ${key}::text <> 'null' ${cursor ? Prisma.sql`AND id > ${cursor}::uuid` : Prisma.empty}
      ORDER BY id LIMIT ${BATCH}`;
    const changes = rows.flatMap(({ id, value }) => {
      const typed = convert(type, value, scope.tenant.timezone);
      if (typed === undefined) result.unconverted++;
      return typed === undefined || typed === value ? [] : [{ id, typed }];
    });
    result.converted += await scope.tx.$executeRaw`
      UPDATE contacts c SET attributes = attributes || jsonb_build_object(${key}::text, given.typed)
      FROM jsonb_to_recordset(${toJsonText(changes)}::jsonb) given(id uuid, typed jsonb)
      WHERE c.id = given.id AND c.id = ANY(${changes.map(({ id }) => id)}::uuid[])`;
    // The contacts did nothing themselves, so the resulting segment changes must not start flows.
    await markStale(
      scope,
      changes.map(({ id }) => ({ contactId: id, quiet: true })),
    );
    cursor = rows[BATCH - 1]?.id;
  } while (cursor);
  return result;
}

export async function createField(
  scope: TenantScope,
  {
    key,
    label,
    type: given,
    ...protection
  }: FieldProtection & { key: string; label?: string; type: FieldType | "string" },
): Promise<Field & ConversionCounts> {
  const { tx } = scope;
  await lock(scope, ENGINE_LOCK);
  if (await tx.field.findFirst({ where: { key } }))
    throw new RequestError("CONFLICT", `There is already a field with the key ${quoteValue(key)}.`);
  if ((await tx.field.count()) >= MAX_FIELDS)
    throw new RequestError("BAD_REQUEST", `A tenant can have ${MAX_FIELDS} fields at most. Delete one first.`);
  const type = given === "string" ? "text" : given;
  const encryption = resolveEncryption({ type }, protection, scope.tenant.timezone) ?? undefined;
  const field = await tx.field.create({
    data: { ...protection, encryption, key, type, label: label ?? (capitalise(humaniseKey(key).trim()) || key) },
  });
  const conversion = await convertValues(scope, key, type);
  if (encryption) await changeEncryptedFields(scope);
  return { ...field, ...conversion };
}

/** The key cannot change, because rules, templates and integrations refer to it. */
export async function updateField(
  scope: ActorScope,
  { id, label, ...protection }: FieldProtection & { id: string; label?: string },
): Promise<Field> {
  const { tx } = scope;
  await lock(scope, ENGINE_LOCK);
  const before = found(await tx.field.findFirst({ where: { id } }), "field");
  const encryption = resolveEncryption(before, protection, scope.tenant.timezone) ?? undefined;
  const isChanged = !!encryption && !isDeepStrictEqual(asJson(encryption), before.encryption);
  if (isChanged || (protection.sensitivity ?? before.sensitivity) !== before.sensitivity)
    requireRoleToChangeProtection(scope, before);
  const [field] = await tx.field.updateManyAndReturn({ where: { id }, data: { ...protection, encryption, label } });
  if (isChanged) await changeEncryptedFields(scope);
  return found(field, "field");
}

/** Without this check, a user could lower a field's sensitivity until their own role may reveal it. */
function requireRoleToChangeProtection({ actor }: ActorScope, field: Field): void {
  const role = roleToReveal(field);
  if (field.encryption && !hasRole(actor, role))
    throw new RequestError("FORBIDDEN", `Changing how this field is protected needs the ${role} role.`);
}

/** Contacts keep the field's values as untyped attributes, unless it is encrypted: then the values are deleted too. */
export async function deleteField(scope: ActorScope, { id }: { id: string }): Promise<{ id: string }> {
  await lock(scope, ENGINE_LOCK);
  const field = found(await scope.tx.field.findFirst({ where: { id } }), "field");
  requireRoleToChangeProtection(scope, field);
  await scope.tx.field.deleteMany({ where: { id } });
  if (field.encryption) await changeEncryptedFields(scope);
  return { id };
}
