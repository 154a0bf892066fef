import { oneLine } from "@/flow/text/render-message";
import type { Role } from "../db/generated/client";
import type { Scope } from "../db/scope";
import type { Placed } from "../runs/carry-out-intents";

const ROLES_IN: Record<Placed<"email-team">["team"], Role[]> = {
  everyone: ["viewer", "marketer", "manager", "owner"],
  marketers: ["marketer"],
  managers: ["manager", "owner"],
};

/** One message for each member of the team, or a skipped one that says there is nobody. */
export async function toTeamMessages({ tx }: Scope, intents: Placed<"email-team">[]): Promise<Placed<"message">[]> {
  if (intents.length === 0) return [];
  const members = await tx.$queryRaw<{ email: string; role: Role }[]>`SELECT email, role FROM members ORDER BY email`;
  return intents.flatMap(({ team, subject, text, ...place }) => {
    const message = {
      ...place,
      kind: "message",
      subject: oneLine(subject),
      text,
      html: null,
      transactional: true,
      variables: {},
      source: { subject, body: text, bodyType: "text" },
    } as const;
    const addresses = members.filter(({ role }) => ROLES_IN[team].includes(role)).map(({ email }) => email);
    return addresses.length
      ? addresses.map((to) => ({ ...message, to }))
      : [{ ...message, to: "", skippedBecause: "Nobody on the team has that role." }];
  });
}
