import { asJson } from "../db/bulk";
import type { Scope } from "../db/scope";
import { checkSenders } from "../messages/providers/provider-for";
import { type MessagingSettings, messagingOf, messagingSchema } from "./messaging-settings";

export function getMessaging({ tenant }: Scope): MessagingSettings {
  return messagingOf(tenant);
}

/** Replaces the sections that are given, and leaves the others. */
export async function updateMessaging(scope: Scope, changes: Partial<MessagingSettings>): Promise<MessagingSettings> {
  const { tx, tenant, now } = scope;
  const [row] = await tx.$queryRaw<{ messaging: object }[]>`SELECT messaging FROM tenants FOR NO KEY UPDATE`;
  const settings = messagingSchema.parse({ ...row?.messaging, ...changes });
  if (changes.email || changes.sms) await checkSenders(scope, settings);
  await tx.tenant.updateMany({ where: { id: tenant.id }, data: { messaging: asJson(settings) } });

  // What was postponed or held under the old settings is looked at again.
  await tx.$executeRaw`UPDATE messages SET "dueAt" = ${now} WHERE "dueAt" > ${now}`;
  scope.wake({ job: "deliver-messages" });
  return settings;
}
