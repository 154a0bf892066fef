import { capitalised } from "@/flow/words";
import type { Tenant } from "@/features/shell/tenant-context";

export type Role = Tenant["role"];

export const ROLE_HELP: Record<Role, string> = {
  viewer: "Looks at flows, contacts and results, and changes nothing.",
  marketer: "Builds flows, templates and segments, and submits them for approval.",
  manager: "Does what a marketer does, and approves what goes out.",
  owner: "Does everything, and manages the team and its keys.",
};

export function RoleOptions() {
  return Object.keys(ROLE_HELP).map((role) => (
    <option key={role} value={role}>
      {capitalised(role)}
    </option>
  ));
}
