import { type App, found, RequestError } from "@/server/platform";
import { ENGINE_LOCK, insertRows, inTenant, lock, type TenantScope } from "@/server/platform/db";
import { markStale } from "../segments/mark-stale";
import { ContactWriter } from "./contact-writer";

/** Makes two contacts one. The contact `id` is kept, and its details win. The other's external id then leads to it. */
export async function mergeContact(
  scope: TenantScope,
  input: { id: string; otherId: string },
): Promise<{ id: string }> {
  const [id, otherId] = [input.id.toLowerCase(), input.otherId.toLowerCase()];
  await lock(scope, ENGINE_LOCK);
  const writer = await ContactWriter.load(scope, [{ contactId: id }, { contactId: otherId }]);
  const [kept, other] = [found(writer.find(id), "contact"), found(writer.find(otherId), "contact")];
  if (kept === other) {
    const message = "Choose another contact to merge into this one.";
    throw new RequestError("BAD_REQUEST", message, [{ path: ["otherId"], message }]);
  }
  const { externalId } = other;
  if (externalId) {
    // The id is unique, so the other contact must give it up before the kept one can have it.
    await scope.tx.contact.updateMany({ where: { id: otherId }, data: { externalId: null } });
    const onConflict = `ON CONFLICT ("tenantId", "externalId") DO UPDATE SET "contactId" = excluded."contactId"`;
    if (kept.externalId) await insertRows(scope.tx, "former_ids", [{ externalId, contactId: id }], onConflict);
  }
  writer.merge(other, kept, "into");
  await writer.save();
  await markStale(scope, [{ contactId: id, quiet: true }]);
  return { id };
}

/** A chore for a contact whose address an upgrade has respelt: merges the others that turn out to have it. */
export async function mergeDuplicates(app: App, tenantId: string, contactId: string): Promise<null> {
  await inTenant(app, tenantId, async (scope) => {
    await lock(scope, ENGINE_LOCK);
    const { email } = (await scope.tx.contact.findFirst({ where: { id: contactId } })) ?? {};
    if (!email) return;
    const writer = await ContactWriter.load(scope, [{ email }]);
    const userId = writer.existing.find(({ externalId }) => externalId)?.externalId ?? undefined;
    const { id } = writer.resolve({ userId, email, isOwnEmail: true });
    await writer.save();
    await markStale(scope, [{ contactId: id, quiet: true }]);
  });
  return null;
}
