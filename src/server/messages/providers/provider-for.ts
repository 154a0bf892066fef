import type { App } from "../../app";
import type { Tenant } from "../../db/generated/client";
import type { Mailbox, RemoteProvider } from "./provider";
import { resendProvider } from "./resend";

export function providerFor({ config }: App, tenant: Tenant): Mailbox | RemoteProvider {
  return config.resend && !tenant.demo ? resendProvider(config.resend) : { name: "mailbox" };
}
