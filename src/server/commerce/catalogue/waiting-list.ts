import { v7 as newId } from "uuid";
import { toEmailAddress } from "@/flow/email-address";
import { ContactWriter, IDENTITY_LOCK, markStale, namesOfIdentity } from "@/server/audience";
import { throwFieldError } from "@/server/platform";
import { ENGINE_LOCK, lock, lockNames, type TenantScope } from "@/server/platform/db";

/** Notes that someone waits for a product. Asking again before they are told changes nothing. */
async function addWait(scope: TenantScope, sku: string, contactId: string): Promise<void> {
  await scope.tx.$executeRaw`
    INSERT INTO product_waits (id, sku, "contactId", "askedAt", "wasSoldOut")
    SELECT ${newId()}::uuid, sku, ${contactId}::uuid, ${scope.now}, NOT "inStock" FROM catalogue
    WHERE sku = ${sku} AND NOT EXISTS (SELECT FROM product_waits WHERE "contactId" = ${contactId}::uuid AND sku = ${sku})`;
}

export async function joinWaitingList(
  scope: TenantScope,
  input: { sku: string; email: string },
): Promise<{ contactId: string }> {
  const email = toEmailAddress(input.email) ?? throwFieldError(["email"], "That is not an email address.");
  await lock(scope, ENGINE_LOCK, "shared");
  await lock(scope, IDENTITY_LOCK, "shared");
  await lockNames(scope, namesOfIdentity({ email }));
  const writer = await ContactWriter.load(scope, [{ email }]);
  // The lock keeps the product from coming back unseen between this look at it and the commit.
  if (!(await scope.tx.$executeRaw`SELECT FROM products WHERE sku = ${input.sku} AND listed FOR SHARE`))
    throwFieldError(["sku"], `The catalogue has no product with the SKU “${input.sku}”.`);
  const contact = writer.resolve({ email });
  if (!contact.email) writer.update(contact, { email, attributes: {} });
  await writer.save();
  await markStale(scope, [{ contactId: contact.id }]);
  await addWait(scope, input.sku, contact.id);
  return { contactId: contact.id };
}

/** Notes which of these products are sold out while people wait. Returns whether any that people wait for is back. */
export async function followStock({ tx }: TenantScope, skus: string[]): Promise<boolean> {
  const back = await tx.$executeRaw`
    WITH awaited AS (
      SELECT sku, "inStock" FROM catalogue c
      WHERE sku = ANY(${skus}::text[]) AND EXISTS (SELECT FROM product_waits WHERE sku = c.sku)
    ), marked AS (
      UPDATE product_waits SET "wasSoldOut" = true WHERE NOT "wasSoldOut" AND sku IN (SELECT sku FROM awaited WHERE NOT "inStock"))
    SELECT FROM awaited a WHERE "inStock" AND EXISTS (SELECT FROM product_waits WHERE sku = a.sku AND "wasSoldOut")`;
  return back > 0;
}
