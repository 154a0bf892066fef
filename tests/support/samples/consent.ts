import { inTenant } from "@/server/platform/db/tenant-scope";
import { declinedTopic } from "../declined-topic";

export async function populate({ server, shop }) {
  const topic = await shop.post("/topics", { name: "Offers" });
  const form = await shop.post("/forms", { name: "Footer" });
  await inTenant(server.app, shop.id, async ({ tx, now }) => {
    await tx.consentRecord.create({ data: declinedTopic("a@example.com", topic.id, now) });
    await tx.signUp.create({ data: { email: "a@example.com", formId: form.id, createdAt: now } });
  });
  return { topics: topic.id, forms: form.id };
}
