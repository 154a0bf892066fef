import { createCipheriv, createDecipheriv, randomBytes } from "node:crypto";

const VERSION = "v1";
const CIPHER = "aes-256-gcm";
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/** Where a sealed value belongs. Copied anywhere else, it does not open. */
export interface Place {
  tenantId: string;
  recordId: string;
  field: string;
}

export class VaultError extends Error {
  override readonly name = "VaultError";
}

const bindingOf = ({ tenantId, recordId, field }: Place): Buffer =>
  Buffer.from(JSON.stringify([VERSION, tenantId, recordId, field]));

/** Gives `v1.<nonce>.<ciphertext>.<tag>`, each part in base64url. */
export function seal(key: Buffer, place: Place, text: string): string {
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv(CIPHER, key, nonce, { authTagLength: TAG_BYTES }).setAAD(bindingOf(place));
  const ciphertext = Buffer.concat([cipher.update(text, "utf8"), cipher.final()]);
  return [VERSION, ...[nonce, ciphertext, cipher.getAuthTag()].map((part) => part.toString("base64url"))].join(".");
}

export function unseal(key: Buffer, place: Place, sealed: string): string {
  const [version, ...parts] = sealed.split(".");
  const [nonce, ciphertext, tag] = parts.map((part) => Buffer.from(part, "base64url"));
  if (version !== VERSION || !nonce || !ciphertext || !tag)
    throw new VaultError("The stored secret is in a format that this version of Millrace cannot read.");
  try {
    const decipher = createDecipheriv(CIPHER, key, nonce, { authTagLength: TAG_BYTES });
    decipher.setAAD(bindingOf(place)).setAuthTag(tag);
    return Buffer.concat([decipher.update(ciphertext), decipher.final()]).toString("utf8");
  } catch {
    throw new VaultError(
      "The stored secret cannot be decrypted: VAULT_ENCRYPTION_KEY is not the key that it was saved under, or the record was altered. Restore the key, or enter the secret again.",
    );
  }
}
