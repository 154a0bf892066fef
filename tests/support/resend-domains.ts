import { randomUUID } from "node:crypto";
import type { DomainRecords, GetDomainResponseSuccess } from "resend";
import { resendError } from "./resend-validation";

const recordsOf = (status: DomainRecords["status"]): DomainRecords[] => [
  { record: "SPF", type: "MX", name: "send", value: "feedback.example.net", priority: 10, ttl: "Auto", status },
  { record: "SPF", type: "TXT", name: "send", value: "v=spf1 include:example.net ~all", ttl: "Auto", status },
  { record: "DKIM", type: "TXT", name: "resend._domainkey", value: `p=${"MIGfMA0G".repeat(27)}`, ttl: "Auto", status },
];

/** Resend's domains API. Verification works in the background, so its result shows only in a later read. */
export function resendDomains() {
  const domains = new Map<string, GetDomainResponseSuccess>();
  const published = new Set<string>();
  const ok = (body: unknown) => ({ status: 200, body });
  const refuse = (status: number, name: string, message: string) => ({
    status,
    body: resendError(status, name, message),
  });

  function create(name: string) {
    if ([...domains.values()].some((domain) => domain.name === name))
      return refuse(403, "validation_error", `The ${name} domain has been registered already.`);
    const id = randomUUID();
    domains.set(id, {
      object: "domain",
      id,
      name,
      status: "not_started",
      records: recordsOf("not_started"),
      region: "us-east-1",
      created_at: new Date().toISOString(),
      capabilities: { sending: "enabled", receiving: "disabled" },
    });
    return ok(domains.get(id));
  }

  function answer(method: string | undefined, path: string, body: string) {
    const [, , id, action] = path.split("?")[0].split("/");
    if (!id) return method === "POST" ? create(JSON.parse(body).name) : ok({ data: [...domains.values()] });
    const domain = domains.get(id);
    if (!domain) return refuse(404, "not_found", "Domain not found.");
    if (method === "DELETE") return ok({ object: "domain", id, deleted: domains.delete(id) });
    if (action === "verify") {
      Object.assign(domain, { status: "pending", records: recordsOf("pending") });
      return ok({ object: "domain", id });
    }
    if (domain.status === "pending" && published.has(domain.name))
      Object.assign(domain, { status: "verified", records: recordsOf("verified") });
    return ok(domain);
  }

  return {
    answer,
    names: () => [...domains.values()].map(({ name }) => name),
    publishRecords: (name: string) => void published.add(name),
  };
}
