export interface ContactIdentity {
  /** For a contact that is known to exist. */
  contactId?: string;
  userId?: string;
  anonymousId?: string;
  email?: string;
  /** The email address is known to be this person's, so other contacts with it and no external id are merged in. */
  isOwnEmail?: boolean;
  /** `anonymousId` is a store's customer id, which means one person and not a device. */
  isCustomer?: boolean;
}

/**
 * Whatever creates or merges contacts under the shared engine lock holds this too: exclusively, or else shared and
 * with `lockNames` on every name that it resolves.
 */
export const IDENTITY_LOCK = "identity";

const KEYS = ["contactId", "userId", "anonymousId", "email"] as const;

/** Such as `email ann@example.com`. */
export function namesOfIdentity(identity: ContactIdentity): string[] {
  return KEYS.flatMap((key) => (identity[key] ? `${key} ${identity[key]}` : []));
}
