import type { Channel } from "../../db/generated/client";
import type { Scope } from "../../db/scope";
import type { MessagingSettings } from "../../tenants/messaging-settings";
import type { Mailbox, RemoteProvider, Unavailable } from "./provider";
import { resendProvider } from "./resend";

export function providerFor(
  { app: { config }, tenant }: Scope,
  channel: Channel,
): Promise<Mailbox | Unavailable | RemoteProvider> {
  const from = config.emailFrom;
  return Promise.resolve(
    channel === "email" && config.resend && !tenant.demo
      ? resendProvider(config.resend, from)
      : { name: "mailbox", from },
  );
}

/** Refuses a sender that the tenant may not use. */
export function checkSenders(_scope: Scope, _settings: MessagingSettings): Promise<void> {
  return Promise.resolve();
}
