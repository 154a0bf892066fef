import { readKey } from "@/flow/json";
import { UNIT_MS } from "@/flow/time";
import { withBodies } from "@/server/delivery";
import { recordTouch } from "@/server/delivery/for-entry";
import type { TenantScope } from "@/server/platform/db";

/**
 * Simulates engagement. Customers open about half of the last day's emails, and those about to visit click their latest
 * email that has a link.
 */
export async function simulateEngagement(scope: TenantScope, comingEvents: unknown[]): Promise<void> {
  const { tx, now } = scope;
  const visitors = await tx.contact.findMany({
    where: { externalId: { in: comingEvents.map((event) => String(readKey(event, "userId"))) } },
  });
  const coming = new Set<string | null>(visitors.map(({ id }) => id));
  const messages = await tx.message.findMany({
    where: { status: "sent", html: { not: null } },
    select: {
      id: true,
      contactId: true,
      html: true,
      text: true,
      headers: true,
      layoutId: true,
      slots: true,
      createdAt: true,
    },
    orderBy: [{ createdAt: "desc" }, { to: "asc" }],
  });
  for (const [index, { id: messageId, contactId, text, createdAt }] of (await withBodies(scope, messages)).entries()) {
    const isNew = now.getTime() - createdAt.getTime() < UNIT_MS.days;
    const url = text?.match(/https:\/\/shop\.example\.com[\w/]*/)?.[0];
    const clicks = url && (coming.delete(contactId) || (isNew && index % 4 === 0));
    if (clicks || (isNew && index % 2 === 0)) await recordTouch(scope, { messageId, kind: "open" });
    if (clicks) await recordTouch(scope, { messageId, kind: "click", url });
  }
}
