import { createHash } from "node:crypto";
import { z } from "zod";
import { UNIT_MS } from "@/flow/time";
import { type StoreAccess, StoreProblem } from "../../store-api";
import { requestStore } from "../../store-request";
import { jsonOf, throwIfUnavailable } from "./replies";

const RENEW_EARLY_MS = 5 * UNIT_MS.minutes;

const grantSchema = z.object({ access_token: z.string().min(1), expires_in: z.number().default(86_399) });

const REFUSALS = {
  shop_not_permitted:
    "The app belongs to another organisation than the shop. Create it in the Dev Dashboard that the shop's own admin opens.",
  app_not_installed: "The app is not installed in this shop. Install it from Shopify's Dev Dashboard.",
};
const WRONG_CREDENTIALS = "Shopify refused the client ID or secret. Copy them again from the app's settings.";

const tokens = new Map<string, { token: string; renewAt: number }>();

const keyOf = ({ address, credentials: { clientId, clientSecret } }: StoreAccess): string =>
  createHash("sha256")
    .update(JSON.stringify([address, clientId, clientSecret]))
    .digest("base64");

/** An app that was made in the shop's admin, before 2026, has a lasting token, which is entered as the client ID. */
export const lastingToken = ({ credentials: { clientId } }: StoreAccess): string | undefined =>
  clientId && /^shpat_\w+$/.test(clientId) ? clientId : undefined;

export const forgetToken = (access: StoreAccess): void => void tokens.delete(keyOf(access));

async function requestToken({ address, credentials, egress }: StoreAccess): Promise<z.infer<typeof grantSchema>> {
  const { clientId: client_id = "", clientSecret: client_secret = "" } = credentials;
  const reply = await requestStore(egress, new URL("/admin/oauth/access_token", address), {
    method: "POST",
    headers: { "content-type": "application/x-www-form-urlencoded", accept: "application/json" },
    body: new URLSearchParams({ grant_type: "client_credentials", client_id, client_secret }).toString(),
  });
  throwIfUnavailable(reply);
  const grant = grantSchema.safeParse(jsonOf(reply.text));
  if (reply.status === 200 && grant.success) return grant.data;
  throw new StoreProblem(
    Object.entries(REFUSALS).find(([code]) => reply.text.includes(code))?.[1] ?? WRONG_CREDENTIALS,
  );
}

export async function accessToken(access: StoreAccess): Promise<string> {
  const now = access.now().getTime();
  const kept = tokens.get(keyOf(access));
  const usable = lastingToken(access) ?? (kept && kept.renewAt > now ? kept.token : undefined);
  if (usable) return usable;
  const { access_token: token, expires_in } = await requestToken(access);
  for (const [key, { renewAt }] of tokens) if (renewAt <= now) tokens.delete(key);
  tokens.set(keyOf(access), { token, renewAt: now + expires_in * 1_000 - RENEW_EARLY_MS });
  return token;
}
