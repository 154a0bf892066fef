import { UNIT_MS } from "@/flow/time";
import { Prisma } from "../db/generated/client";
import type { TenantScope } from "../db/tenant-scope";
import type { JobName } from "./driver";
import { describeFault } from "./faults";

const FIRST_WAIT_MS = 10_000;
const LONGEST_WAIT_MS = 6 * UNIT_MS.hours;
/** A record whose retry is this far in the past did not fail again, so it is forgotten. */
const FORGET_AFTER_MS = UNIT_MS.hours;

export interface SetAside {
  attempts: number;
  cause: string;
  retryAt: Date;
}

/** Records that the job failed on `subject`. Each failure in a row makes the wait four times as long. */
export async function setAside(scope: TenantScope, job: JobName, subject: string, error: unknown): Promise<SetAside> {
  const { app, tx, tenant, now } = scope;
  await tx.setAside.deleteMany({ where: { retryAt: { lt: new Date(now.getTime() - FORGET_AFTER_MS) } } });
  const attempts = ((await tx.setAside.findFirst({ where: { job, subject } }))?.attempts ?? 0) + 1;
  const retryAt = new Date(now.getTime() + Math.min(FIRST_WAIT_MS * 4 ** (attempts - 1), LONGEST_WAIT_MS));
  const record = { attempts, cause: describeFault(error), retryAt };
  await tx.setAside.upsert({
    where: { tenantId_job_subject: { tenantId: tenant.id, job, subject } },
    create: { job, subject, ...record },
    update: record,
  });
  app.metrics.jobFailures.inc({ job });
  app.log.error({ error, job, tenantId: tenant.id, subject, attempts }, "A job failed on one item, and set it aside");
  return record;
}

/** SQL for the subjects that the job must leave alone now. */
export function subjectsSetAside({ now }: TenantScope, job: JobName): Prisma.Sql {
  return Prisma.sql`(SELECT subject FROM set_asides WHERE job = ${job} AND "retryAt" > ${now})`;
}
