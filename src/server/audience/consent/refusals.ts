import { type Channel, type ConsentRecord, Prisma, type TenantScope } from "@/server/platform/db";
import { ADDRESS_COLUMNS } from "./record-consent";

export type StandingRefusal = Pick<
  ConsentRecord,
  "contactId" | "address" | "channel" | "topicId" | "kind" | "source" | "at"
> & {
  /** Whether it was found as the person's or as the address's. */
  of: "person" | "address";
};

const COLUMNS = Prisma.sql`"contactId", address, channel, "topicId", kind, source, at`;

/** The opt-outs, declined topics and complaints that stand against these contacts or addresses, oldest first. */
export function loadRefusals(
  { tx }: TenantScope,
  contactIds: string[],
  addresses: string[],
): Promise<StandingRefusal[]> {
  return tx.$queryRaw`
    SELECT ${COLUMNS}, 'person' AS of FROM person_refusals WHERE "contactId" = ANY(${contactIds}::uuid[])
    UNION ALL SELECT ${COLUMNS}, 'address' FROM address_refusals WHERE address = ANY(${addresses}::text[]) ORDER BY at`;
}

export const channelOf = (address: string): Channel => (address.includes("@") ? "email" : "sms");

/** The ids of the contacts who have this address or number now. */
export async function holdersOf({ tx }: TenantScope, address: string): Promise<string[]> {
  const where = { [ADDRESS_COLUMNS[channelOf(address)]]: address };
  return (await tx.contact.findMany({ where, select: { id: true }, orderBy: { id: "asc" } })).map(({ id }) => id);
}

/** Whether the address, or a contact who has it, has opted out of all marketing. Ignores opt-outs before `since`. */
export async function hasOptedOut(scope: TenantScope, address: string, since = new Date(0)): Promise<boolean> {
  const refusals = await loadRefusals(scope, await holdersOf(scope, address), [address]);
  return refusals.some(
    ({ kind, channel, topicId, at }) =>
      kind === "unsubscribed" && channel === channelOf(address) && !topicId && at >= since,
  );
}
