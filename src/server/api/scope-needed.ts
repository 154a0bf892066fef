import type { Area, KeyScope } from "../auth/key-scopes";

/** A router that is not listed serves only keys with the scope `all`. */
const ROUTERS: Record<Area, string[]> = {
  contacts: ["contacts", "segments", "fields", "imports", "suppressions", "topics", "forms", "events", "products"],
  flows: ["flows", "templates", "builder", "starters", "nodes", "content", "triggers", "backtests"],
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
  // It can turn approval off.
  "reviews.updatePolicy": "all",
  "triggers.run": "messages:write",
  // It shows webhook addresses, with which anyone can start the flow.
  "triggers.ofFlow": "flows:write",
};

export function scopeNeeded(path: string, type: string): KeyScope {
  const [router = ""] = path.split(".");
  const access = type === "mutation" ? "write" : "read";
  // Whoever can invite a member or change a role can become an owner.
  if (router === "team" && access === "write") return "all";
  const area = (Object.keys(ROUTERS) as Area[]).find((name) => ROUTERS[name].includes(router));
  return EXCEPTIONS[path] ?? (area ? `${area}:${access}` : "all");
}
