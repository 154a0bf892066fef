import type { EncryptedField, EncryptedFields } from "@/flow/encryption/encrypted-fields";
import type { Tenant } from "../db/generated/client";

const NONE: EncryptedFields = new Map();
const read = new WeakMap<Tenant, EncryptedFields>();

export function encryptedFieldsOf(tenant: Tenant): EncryptedFields {
  if (!tenant.encryptedFields) return NONE;
  const fields = read.get(tenant) ?? new Map(tenant.encryptedFields as unknown as [string, EncryptedField][]);
  read.set(tenant, fields);
  return fields;
}
