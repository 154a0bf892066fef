import { z } from "zod";
import { type EncryptedField, QUERY_TYPES } from "@/flow/encryption/encrypted-fields";
import { COMPLIANCE_TAGS, forcesEncryption, SENSITIVITIES } from "@/flow/encryption/sensitivity";
import { throwFieldError } from "@/server/platform";
import type { Field, FieldType } from "@/server/platform/db";
import { toFieldValue } from "./field-values";

const bound = z.union([z.number(), z.string().max(30)]).optional();

export const encryptionSchema = z.object({
  queryType: z.enum(QUERY_TYPES, "must be none, equality or range"),
  min: bound,
  max: bound,
});

export const protectionSchema = z.object({
  encryption: encryptionSchema.nullish(),
  sensitivity: z.enum(SENSITIVITIES).optional(),
  compliance: z.array(z.enum(COMPLIANCE_TAGS)).max(COMPLIANCE_TAGS.length).optional(),
  reason: z.string().trim().max(500).optional(),
});

export type FieldProtection = z.infer<typeof protectionSchema>;
export type FieldEncryption = z.infer<typeof encryptionSchema>;

function checkEncryption(type: FieldType, { queryType, ...bounds }: FieldEncryption, zone: string): FieldEncryption {
  if (queryType === "range" && type !== "number" && type !== "date")
    throwFieldError(["encryption", "queryType"], "Only a number or a date can have the query type “range”.");
  const [min, max] = (["min", "max"] as const).map((side) => {
    if (bounds[side] === undefined) return undefined;
    if (queryType !== "range") throwFieldError(["encryption", side], "Only the query type “range” has bounds.");
    const typed = toFieldValue(type, bounds[side], zone) as number | string | undefined;
    return typed ?? throwFieldError(["encryption", side], `A bound of this field must be a ${type}.`);
  });
  if (min !== undefined && max !== undefined && min > max)
    throwFieldError(["encryption", "max"], "The upper bound is below the lower one.");
  return { queryType, min, max };
}

/** A field's encryption settings after this change. The two highest sensitivity levels turn encryption on. */
export function resolveEncryption(
  field: Pick<Field, "type"> & Partial<Pick<Field, "encryption" | "sensitivity">>,
  { encryption, sensitivity = field.sensitivity as FieldProtection["sensitivity"] }: FieldProtection,
  zone: string,
): FieldEncryption | null {
  if (encryption) return checkEncryption(field.type, encryption, zone);
  const isForced = forcesEncryption(sensitivity);
  if (encryption === null && field.encryption)
    throwFieldError(["encryption"], "Encryption cannot be turned off. Deleting the field deletes its values.");
  if (encryption === null && isForced)
    throwFieldError(["encryption"], `A field that is ${sensitivity} must be encrypted.`);
  return (field.encryption as FieldEncryption | null | undefined) ?? (isForced ? { queryType: "none" } : null);
}

export function encryptedField({ type, encryption }: Field): EncryptedField {
  return { type, ...(encryption as FieldEncryption) };
}
