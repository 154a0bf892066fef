import { addMember } from "../members";

export async function populate({ server, shop }) {
  const { id } = await shop.post("/team/invitations", { email: "invited@example.com", role: "viewer" });
  const member = await addMember(server, shop.id, "viewer");
  return { team: member.id, "team.resendInvitation": id, "team.revokeInvitation": id };
}

export const inputs = () => ({
  "team.invite": { email: "colleague@example.com", role: "marketer" },
  "team.changeRole": { role: "manager" },
});
