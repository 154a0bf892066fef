import type { KeyArea, KeyScope } from "@/server/tenancy/for-entry";

/** The routers in each API key area. A router that is not listed needs the `all` scope. */
const ROUTERS: Record<KeyArea, string[]> = {
  contacts: ["contacts", "segments", "fields", "imports", "suppressions", "topics", "forms", "events", "products"],
  flows: ["flows", "templates", "builder", "starters", "nodes", "content", "triggers", "backtests", "coupons"],
  messages: ["messages", "runs", "reports", "usage", "why", "brakes"],
  approvals: ["approvals", "reviews", "inbox"],
  settings: ["tenant", "messaging", "domains", "connections", "stores", "keys", "team", "audit"],
};

const EXCEPTIONS: Record<string, KeyScope> = {
  "builder.inspect": "flows:read",
  "templates.previewDraft": "flows:read",
  "segments.preview": "contacts:read",
  "segments.sendCampaign": "flows:write",
  "reports.people": "contacts:read",
  "why.people": "contacts:read",
  // This can turn approvals off.
  "reviews.updatePolicy": "all",
  "triggers.run": "messages:write",
  // This returns webhook URLs, and anyone who has one can start the flow.
  "triggers.ofFlow": "flows:write",
};

export function scopeNeeded(path: string, type: string): KeyScope {
  const [router = ""] = path.split(".");
  const access = type === "mutation" ? "write" : "read";
  // Whoever can invite a member or change a role can become an owner.
  if (router === "team" && access === "write") return "all";
  const area = (Object.keys(ROUTERS) as KeyArea[]).find((name) => ROUTERS[name].includes(router));
  return EXCEPTIONS[path] ?? (area ? `${area}:${access}` : "all");
}
