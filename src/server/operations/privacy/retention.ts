import { scheduleChore } from "@/server/platform";
import { Prisma, type TenantScope } from "@/server/platform/db";
import { type Retention, retentionCutoff } from "@/server/tenancy";
import {
  expiredBody,
  expiredEvent,
  expiredImport,
  expiredRun,
  removableLoneMessage,
  removableRun,
} from "./expired-rows";

/** How much these periods would remove now. */
export async function previewRetention(
  { tx, now }: TenantScope,
  { eventDays, stepDays, messageBodyDays, runDays }: Retention,
): Promise<Record<"events" | "importRows" | "steps" | "messageBodies" | "runs" | "messages", number>> {
  const count = async (period: number | null, from: string, where: (before: Date) => Prisma.Sql): Promise<number> => {
    if (period === null) return 0;
    const [row] = await tx.$queryRaw<
      { count: number }[]
    >`SELECT count(*)::int FROM ${Prisma.raw(from)} WHERE ${where(retentionCutoff(now, period))}`;
    return row?.count ?? 0;
  };
  const removable = (before: Date): Prisma.Sql => removableRun(before, now);
  return {
    events: await count(eventDays, "events e", expiredEvent),
    importRows: await count(eventDays, `import_rows JOIN imports i ON i.id = "importId"`, expiredImport),
    steps: await count(stepDays, `steps s JOIN runs r ON r.id = s."runId"`, expiredRun),
    messageBodies: await count(messageBodyDays, "messages m", expiredBody),
    runs: await count(runDays, "runs r", removable),
    messages:
      (await count(runDays, `messages m JOIN runs r ON r.id = m."runId"`, removable)) +
      (await count(runDays, "messages m", removableLoneMessage)),
  };
}

export async function setRetention(scope: TenantScope, retention: Retention): Promise<Retention> {
  // Ingest must already be checking dedupe keys when the first event is removed.
  const hasSpentIds = retention.eventDays === null ? undefined : true;
  await scope.tx.tenant.updateMany({ data: { retention, retentionPass: Prisma.DbNull, hasSpentIds } });
  await scheduleChore(scope, "apply-retention");
  return retention;
}
