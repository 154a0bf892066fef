import { checkSenders, makeDue } from "@/server/delivery";
import { scheduleChore } from "@/server/platform";
import { asJson, Prisma, type TenantScope } from "@/server/platform/db";
import { type ActorScope, messagingSchema, type MessagingSettings } from "@/server/tenancy";
import { proposeBrand } from "./approvals/propose-brand";

/** Locks and reads the messaging settings. Call it before changing them, or changing a brand approval request. */
export async function lockMessaging({ tx }: TenantScope): Promise<MessagingSettings> {
  const [row] = await tx.$queryRaw<{ messaging: object }[]>`SELECT messaging FROM tenants FOR NO KEY UPDATE`;
  return messagingSchema.parse(row?.messaging);
}

export async function storeMessaging(scope: TenantScope, settings: MessagingSettings): Promise<void> {
  const { tx, tenant, now } = scope;
  await tx.tenant.updateMany({ where: { id: tenant.id }, data: { messaging: asJson(settings) } });

  // Make postponed and held messages due now, so that they are rechecked under the new settings.
  await makeDue(scope, Prisma.sql`SELECT id FROM outbox WHERE "dueAt" > ${now}`);
}

/** Replaces the sections that are given, and leaves the others. A brand that needs approval stays as it is until then. */
export async function updateMessaging(
  scope: ActorScope,
  changes: Partial<MessagingSettings>,
): Promise<MessagingSettings & { brandApprovalId?: string }> {
  const before = await lockMessaging(scope);
  const settings = messagingSchema.parse({ ...before, ...changes });
  if (changes.email || changes.sms) await checkSenders(scope, settings);
  const brandApprovalId = changes.brand && (await proposeBrand(scope, settings.brand, before.brand));
  if (brandApprovalId) settings.brand = before.brand;
  await storeMessaging(scope, settings);
  if (changes.email || changes.sms) await scheduleChore(scope, "check-channels");
  return { ...settings, brandApprovalId };
}
