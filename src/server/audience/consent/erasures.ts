import { createHmac } from "node:crypto";
import { toEmailAddress, withAsciiDomain } from "@/flow/email-address";
import { openVault, RequestError } from "@/server/platform";
import { type Channel, type Erasure, insertRows, type TenantScope } from "@/server/platform/db";
import { toPhoneNumber } from "../contacts/phone-number";
import { markStale } from "../segments/mark-stale";
import { type ConsentChange, recordConsent } from "./record-consent";
import { channelOf, holdersOf, loadRefusals, type StandingRefusal } from "./refusals";

/** What an erasure keeps of an opt-out: nothing that names a person. */
interface Refusal {
  channel: Channel;
  topicId: string | null;
  at: string;
}

/** Maps each keyed hash to its email address or phone number. Earlier releases hashed the spelling that they were given. */
async function byHash(scope: TenantScope, addresses: string[]): Promise<Map<string, string>> {
  const vault = await openVault(scope);
  const hashes = new Map<string, string>();
  for (const address of addresses) {
    const ascii = withAsciiDomain(address);
    // Field index tokens start with the field's key, which is never null, so these hashes cannot collide with them.
    for (const spelling of ascii === address ? [address] : [address, ascii, address.normalize("NFD")])
      hashes.set(vault.token(null, "erased", spelling), address);
  }
  return hashes;
}

/** Keyed by the link secret, because events are processed while the master key is unavailable. */
const hashOfId = ({ tenant }: TenantScope, name: string): string =>
  createHmac("sha256", tenant.linkSecret).update(`erased ${name}`).digest("base64url");

const toRefusal = ({ channel, topicId, at }: StandingRefusal): Refusal => ({ channel, topicId, at: at.toISOString() });

/**
 * Suppresses the addresses of a contact who is about to be deleted. Their opt-outs are kept under those and under
 * `ids`, which are as `namesOfIdentity` gives them.
 */
export async function recordErasures(
  scope: TenantScope,
  contactId: string,
  addresses: string[],
  ids: string[],
): Promise<void> {
  const { tx, now: erasedAt } = scope;
  const standing = await loadRefusals(scope, [contactId], addresses);
  const own = standing.filter(({ of }) => of === "person");
  const rows = [
    ...[...(await byHash(scope, addresses))].map(([hash, address]) => {
      const applies = (one: StandingRefusal): boolean =>
        one.of === "person" ? one.channel === channelOf(address) : one.address === address;
      return { hash, erasedAt, refusals: standing.filter(applies).map(toRefusal) };
    }),
    ...(own.length > 0 ? ids : []).map((id) => ({ hash: hashOfId(scope, id), erasedAt, refusals: own.map(toRefusal) })),
  ];
  const onConflict = `ON CONFLICT ("tenantId", hash) DO UPDATE SET refusals = erasures.refusals || excluded.refusals`;
  await insertRows(tx, "erasures", rows, onConflict);
  await tx.tenant.updateMany({ where: { hasErasures: false }, data: { hasErasures: true } });
  // What was said at an address that is now someone else's stays with that address.
  await tx.$executeRaw`
    UPDATE consent_records SET "contactId" = NULL WHERE "contactId" = ${contactId}::uuid AND address <> ALL(${addresses}::text[])`;
  // Someone who had one of these addresses before keeps their own word, without the address.
  await tx.$executeRaw`
    UPDATE consent_records r SET address = NULL WHERE address = ANY(${addresses}::text[]) AND EXISTS (
      SELECT FROM contacts WHERE id = r."contactId" AND id <> ${contactId}::uuid
        AND email IS DISTINCT FROM r.address AND phone IS DISTINCT FROM r.address)`;
}

export async function erasedAmong(scope: TenantScope, addresses: string[]): Promise<Set<string>> {
  if (!scope.tenant.hasErasures || addresses.length === 0) return new Set();
  const given = await byHash(scope, addresses);
  const rows = await scope.tx.$queryRaw<{ hash: string }[]>`
    SELECT hash FROM erasures WHERE hash = ANY(${[...given.keys()]}::text[])`;
  return new Set(rows.flatMap(({ hash }) => given.get(hash) ?? []));
}

/** Deletes the erasures that have these hashes, and records their opt-outs again. Returns how many there were. */
async function restore(
  scope: TenantScope,
  targets: Map<string, Pick<ConsentChange, "contactId" | "address">[]>,
): Promise<number> {
  const rows = await scope.tx.$queryRaw<Erasure[]>`
    DELETE FROM erasures WHERE hash = ANY(${[...targets.keys()]}::text[]) RETURNING *`;
  if (rows.length === 0) return 0;
  const topicIds = new Set([null, ...(await scope.tx.topic.findMany()).map(({ id }) => id)]);
  const changes = rows.flatMap(({ hash, refusals }) =>
    (refusals as unknown as Refusal[])
      .filter(({ topicId }) => topicIds.has(topicId))
      .flatMap(({ at, ...refusal }) =>
        (targets.get(hash) ?? []).map((target): ConsentChange => ({
          ...target,
          ...refusal,
          consent: "unsubscribed",
          at: new Date(at),
          source: "before an erasure",
        })),
      ),
  );
  await recordConsent(scope, changes);
  await markStale(
    scope,
    changes.map(({ contactId }) => ({ contactId, quiet: true })),
  );
  return rows.length;
}

/** Gives an erased person's opt-outs to the contact who now has one of their ids. `contactIds` is keyed by that id. */
export async function restoreErasedRefusals(scope: TenantScope, contactIds: Map<string, string>): Promise<void> {
  if (!scope.tenant.hasErasures || contactIds.size === 0) return;
  await restore(scope, new Map([...contactIds].map(([id, contactId]) => [hashOfId(scope, id), [{ contactId }]])));
}

/** Allows messages to an erased address again. It restores no data but their opt-outs. */
export async function readmitErasedAddress(
  scope: TenantScope,
  input: { address: string },
): Promise<{ readmitted: boolean }> {
  const address = toEmailAddress(input.address) ?? toPhoneNumber(input.address, scope.tenant.country);
  if (!address)
    throw new RequestError("BAD_REQUEST", "Enter one email address, or a phone number with its country code.");
  const holders = await holdersOf(scope, address);
  const targets = (holders.length > 0 ? holders : [null]).map((contactId) => ({ contactId, address }));
  const hashes = [...(await byHash(scope, [address])).keys()];
  return { readmitted: (await restore(scope, new Map(hashes.map((hash) => [hash, targets])))) > 0 };
}
