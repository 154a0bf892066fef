import { toJsonText } from "../db/bulk";
import type { Scope } from "../db/scope";

export interface ConsentChange {
  contactId: string;
  consent: "subscribed" | "unsubscribed";
  at: Date;
  source: string;
  /** The person's own change of mind, as against a box on an order or a column in a file. */
  explicit?: boolean;
}

/**
 * An opt-out always holds, unless the person has explicitly subscribed since. Subscribing changes only an unknown
 * consent, unless it is explicit and later than the opt-out. So the order of arrival does not matter.
 */
export async function recordConsent({ tx }: Scope, changes: ConsentChange[]): Promise<void> {
  // One statement can change a row only once, so a contact's further changes take further rounds.
  for (let left = changes; left.length > 0;) {
    const round = new Map(left.toReversed().map((change) => [change.contactId, change]));
    left = left.filter((change) => round.get(change.contactId) !== change);
    await tx.$executeRaw`
      UPDATE contacts c SET "emailConsent" = g.consent, "emailConsentAt" = g.at, "emailConsentSource" = g.source, "emailConsentExplicit" = coalesce(g.explicit, false)
      FROM jsonb_to_recordset(${toJsonText([...round.values()])}::jsonb) g("contactId" uuid, consent "Consent", at timestamptz, source text, explicit boolean)
      WHERE c.id = g."contactId" AND CASE
        WHEN c."emailConsent" = 'unknown' THEN true
        WHEN g.consent = 'unsubscribed' AND c."emailConsent" = 'subscribed' THEN NOT (c."emailConsentExplicit" AND c."emailConsentAt" > g.at)
        ELSE coalesce(g.explicit, false) AND g.at >= c."emailConsentAt" END`;
  }
}
