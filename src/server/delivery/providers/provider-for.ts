import { createHmac } from "node:crypto";
import type { Connection } from "@/sdk/execution-context";
import { KeyUnavailable, RequestError, StaleVault, VaultError } from "@/server/platform";
import type { Channel, TenantScope } from "@/server/platform/db";
import { messagingOf, type MessagingSettings, openConnection, resendSettings } from "@/server/tenancy";
import { loadPlatformSenderCheck, senderOf, senderProblem } from "../channels/sender";
import type { MailboxProvider, ProviderClient, RemoteProvider, UnavailableProvider } from "./provider";
import { resendProvider } from "./resend";
import { smtpProvider } from "./smtp";
import { twilioProvider } from "./twilio";

type Provider = MailboxProvider | UnavailableProvider | RemoteProvider;

export const CHANNEL_TYPES: Record<Channel, string[]> = { email: ["resend", "smtp"], sms: ["twilio"] };

const unavailable = (reason: string): UnavailableProvider => ({ name: "unavailable", reason });

function identified({ app }: TenantScope, client: ProviderClient, connection?: Connection): RemoteProvider {
  const facts = JSON.stringify([client.account, client.from, connection?.secret, connection?.settings]);
  const fingerprint = createHmac("sha256", app.config.authSecret).update(facts).digest("base64url");
  return { ...client, fingerprint, isPlatform: !connection };
}

export function providerFor(scope: TenantScope, channel: Channel): Promise<Provider> {
  return channel === "email" ? emailProvider(scope) : smsProvider(scope);
}

function usesMailbox({ app, tenant }: TenantScope): boolean {
  return tenant.demo || !(app.config.resend ?? messagingOf(tenant).email.connectionId);
}

async function emailProvider(scope: TenantScope): Promise<Provider> {
  const { config } = scope.app;
  const { email } = messagingOf(scope.tenant);
  const sender = senderOf(config, email);
  if (usesMailbox(scope)) return { name: "mailbox", from: sender.from };
  const problem = await senderProblem(scope, email);
  if (problem) return unavailable(`${problem.message} Mend it under Settings, Sending.`);
  if (!email.connectionId && config.resend)
    return identified(scope, {
      ...resendProvider(config.resend, sender),
      allows: await loadPlatformSenderCheck(scope),
    });

  return providerFromConnection(scope, email.connectionId ?? "", (connection) => {
    if (connection.type === "smtp") return smtpProvider(scope.app, connection, sender);
    const account = { apiKey: connection.secret, baseUrl: config.resendBaseUrl };
    return resendProvider({ ...account, ...resendSettings.parse(connection.settings) }, sender);
  });
}

async function smsProvider(scope: TenantScope): Promise<Provider> {
  const { tenant } = scope;
  const { connectionId } = messagingOf(tenant).sms;
  if (connectionId && !tenant.demo)
    return providerFromConnection(scope, connectionId, (connection) => twilioProvider(scope, connection));
  return usesMailbox(scope)
    ? { name: "mailbox", from: tenant.name }
    : unavailable("Text messages need a Twilio connection. Choose one under Settings, Sending.");
}

async function providerFromConnection(
  scope: TenantScope,
  id: string,
  make: (connection: Connection) => ProviderClient,
): Promise<Provider> {
  try {
    const connection = await openConnection(scope, id);
    return identified(scope, make(connection), connection);
  } catch (error) {
    if (error instanceof KeyUnavailable)
      return { ...unavailable(`Messages are waiting. ${error.message}`), temporaryError: error };
    if (error instanceof StaleVault || !(error instanceof RequestError || error instanceof VaultError)) throw error;
    return unavailable(`The connection that sends it cannot be used. ${error.message}`);
  }
}

/** Throws if the settings name a connection or sender that the tenant may not use. */
export async function checkSenders(scope: TenantScope, settings: MessagingSettings): Promise<void> {
  const fieldError = (path: string[], message: string) => new RequestError("BAD_REQUEST", message, [{ path, message }]);
  for (const channel of ["email", "sms"] as const) {
    const id = settings[channel].connectionId;
    if (id && !(await scope.tx.connection.count({ where: { id, type: { in: CHANNEL_TYPES[channel] } } })))
      throw fieldError(
        [channel, "connectionId"],
        channel === "email"
          ? "Choose one of your Resend or SMTP connections."
          : "Choose one of your Twilio connections.",
      );
  }
  const problem = await senderProblem(scope, settings.email);
  if (problem) throw fieldError(["email", problem.field], problem.message);
}
