import { addMember } from "../members";

export const PIXEL = "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==";

export async function populate({ server, shop }) {
  await shop.post("/images", { name: "pixel.png", data: PIXEL });
  const { email } = await addMember(server, shop.id, "viewer");
  await server.app.db.unscoped.tenant.update({ where: { id: shop.id }, data: { requireApproval: true } });
  const { approvalId } = await shop.post("/templates", { name: "Submitted", subject: "Subject", body: "Body" });
  await server.app.db.unscoped.tenant.update({ where: { id: shop.id }, data: { requireApproval: false } });
  return { testRecipient: email, "templates.previewSubmitted": approvalId };
}

export const inputs = (ids) => ({
  "templates.sendTest": { to: ids.testRecipient },
  "templates.uploadImage": { data: PIXEL },
});
