export async function populate({ server, shop }) {
  const setRequired = (requireApproval) =>
    server.app.db.unscoped.tenant.update({ where: { id: shop.id }, data: { requireApproval } });
  await setRequired(true);
  const { approvalId } = await shop.post("/templates", { name: "Reviewed", subject: "Subject", body: "Body" });
  await setRequired(false);
  await shop.post(`/approvals/${approvalId}/comments`, { body: "A comment" });
  return { reviews: approvalId };
}
