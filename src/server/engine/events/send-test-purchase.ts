import { randomBytes } from "node:crypto";
import { PURCHASE_EVENT } from "@/flow/facts";
import { findBuyable } from "@/server/commerce";
import { providerFor } from "@/server/delivery";
import { found, RequestError } from "@/server/platform";
import type { ActorScope } from "@/server/tenancy";
import { ingestEvents } from "../1-ingest-events";

const PLACEHOLDER_PRODUCT = { sku: "TEST-1", name: "Test product", category: null, price: 10 };

/** Ingests a real purchase event. If the tenant sends real email, the buyer's address defaults to the caller's own. */
export async function sendTestPurchase(
  scope: ActorScope,
  input: { sku?: string; email?: string },
): Promise<{ eventId: string }> {
  const { tx, actor } = scope;
  const tag = randomBytes(3).toString("hex");
  const email =
    input.email ?? ((await providerFor(scope, "email")).name === "mailbox" ? `test-${tag}@example.com` : actor.email);
  if (!email)
    throw new RequestError("BAD_REQUEST", "Give an email address for the test purchase: its mail will really be sent.");

  const product = await findBuyable(scope, input.sku);
  if (input.sku) found(product, "product");
  const { sku, name, category, price } = product ?? PLACEHOLDER_PRODUCT;
  const isNew = (await tx.contact.count({ where: { email } })) === 0;
  const { ids } = await ingestEvents(scope, [
    {
      type: "track",
      event: PURCHASE_EVENT,
      anonymousId: `test-${tag}`,
      context: { traits: { email, ...(isNew && { firstName: "Test", lastName: "Customer" }) } },
      properties: {
        order_id: `TEST-${tag.toUpperCase()}`,
        currency: product?.currency,
        products: [{ sku, name, category, price, quantity: 1 }],
      },
    },
  ]);
  return { eventId: found(ids[0], "event") };
}
