import type { TenantScope } from "@/server/platform/db";
import { recordConsent } from "../consent/record-consent";

/**
 * Records a complaint against the contacts who have these addresses, and against `recipientId`, who may have moved.
 * It then follows them to any new address.
 */
export async function recordComplaints(
  scope: TenantScope,
  addresses: string[],
  recipientId?: string | null,
): Promise<void> {
  const people = await scope.tx.$queryRaw<{ contactId: string; address: string }[]>`
    SELECT id AS "contactId", email AS address FROM contacts WHERE email = ANY(${addresses}::text[])
    UNION SELECT id, unnest(${addresses}::text[]) FROM contacts WHERE id = ${recipientId ?? null}::uuid`;
  await recordConsent(
    scope,
    people.map((person) => ({ ...person, consent: "complained", at: scope.now, source: "spam report" })),
  );
}

/** Lifts the complaints that were made at an address. */
export async function liftComplaints(scope: TenantScope, address: string, source: string): Promise<void> {
  const people = await scope.tx.$queryRaw<{ contactId: string }[]>`
    SELECT DISTINCT "contactId" FROM person_refusals WHERE address = ${address} AND kind = 'complained'`;
  await recordConsent(
    scope,
    people.map(({ contactId }) => ({
      contactId,
      address,
      consent: "unblocked",
      at: scope.now,
      source,
      explicit: true,
    })),
  );
}
