import { UNIT_MS } from "@/flow/time";
import type { Connection } from "@/sdk/execution-context";
import type { TenantScope } from "@/server/platform/db";
import { hashSecret, providerWebhookUrl, twilioClient, twilioSettings } from "@/server/tenancy";
import { oneAtATime, type ProviderClient, SEND_TIMEOUT_MS } from "./provider";
import { classifyTwilioError } from "./twilio-errors";

/** Twilio drops a text that it has queued for longer than this. */
const MAX_VALIDITY_MS = 4 * UNIT_MS.hours;

const isService = (sender: string): boolean => /^MG\w{32}$/.test(sender);

export function twilioProvider(scope: TenantScope, connection: Connection): ProviderClient {
  const { appUrl, twilioBaseUrl } = scope.app.config;
  const { accountSid, sender, perSecond, optOutLink } = twilioSettings.parse(connection.settings);
  const webhook = providerWebhookUrl(scope, connection);
  const isReachable =
    twilioBaseUrl !== undefined || !/^(localhost|127\.[\d.]+|\[::1\])$/.test(new URL(appUrl).hostname);
  return {
    name: "twilio",
    from: sender,
    // The hash includes the auth token, so a tenant cannot use up another account's rate limit by entering its SID.
    account: `twilio:${hashSecret(accountSid + connection.secret).slice(0, 16)}`,
    requestsPerSecond: perSecond,
    needsOptOutLink: optOutLink || (!isService(sender) && /[a-z]/i.test(sender)),
    ...oneAtATime(async (from, { id, to, text, validForMs = Infinity }) => {
      try {
        const client = await twilioClient(connection, twilioBaseUrl, AbortSignal.timeout(SEND_TIMEOUT_MS));
        const { sid } = await client.messages.create({
          to,
          body: text,
          validityPeriod: Math.max(10, Math.floor(Math.min(validForMs, MAX_VALIDITY_MS) / 1_000)),
          ...(isService(from) ? { messagingServiceSid: from } : { from }),
          ...(isReachable && { statusCallback: `${webhook}?message=${id}` }),
        });
        return { kind: "accepted", each: [{ providerId: sid }] };
      } catch (error) {
        return classifyTwilioError(error as Error & { status?: number; code?: unknown });
      }
    }),
  };
}
