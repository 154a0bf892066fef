import { createHmac, timingSafeEqual } from "node:crypto";
import { stringify } from "uuid";
import { type App, RequestError } from "@/server/platform";
import { inTenant, type Tenant, type TenantScope } from "@/server/platform/db";

export type LinkPurpose = "unsubscribe" | "click" | "open" | "confirm";

function mac({ linkSecret }: Tenant, purpose: LinkPurpose, id: string, target: string): Buffer {
  return createHmac("sha256", linkSecret).update(`${purpose}\n${id}\n${target}`).digest().subarray(0, 16);
}

/**
 * Builds the `/m/<purpose>/<token>` links of a message or a sign-up. A token is valid only for its purpose, record and
 * target.
 */
export function linkSigner(
  tenant: Tenant,
  appUrl: string,
  id: string,
): (purpose: LinkPurpose, target?: string) => string {
  const ids = Buffer.from((tenant.id + id).replaceAll("-", ""), "hex");
  return (purpose, target = "") =>
    `${appUrl}/m/${purpose}/${Buffer.concat([ids, mac(tenant, purpose, id, target), Buffer.from(target)]).toString("base64url")}`;
}

export function signedLink({ app, tenant }: TenantScope, purpose: LinkPurpose, id: string, target = ""): string {
  return linkSigner(tenant, app.config.appUrl, id)(purpose, target);
}

/** Verifies the token's signature, then runs `work` in the token's tenant. */
export async function withSignedLink<T>(
  app: App,
  purpose: LinkPurpose,
  token: string,
  work: (scope: TenantScope, id: string, target: string) => Promise<T>,
): Promise<T> {
  const invalid = new RequestError("NOT_FOUND", "This link is not valid. It may have been cut short.");
  const bytes = Buffer.from(token, "base64url");
  let tenantId: string, id: string;
  try {
    [tenantId, id] = [stringify(bytes, 0), stringify(bytes, 16)];
  } catch {
    throw invalid;
  }
  const [given, target] = [bytes.subarray(32, 48), bytes.subarray(48).toString()];
  return inTenant(app, tenantId, (scope) => {
    if (given.length !== 16 || !timingSafeEqual(given, mac(scope.tenant, purpose, id, target))) throw invalid;
    return work(scope, id, target);
  });
}
