import { z } from "zod";
import type { TenantScope } from "@/server/platform/db";
import { type ActorScope, recordAudit } from "@/server/tenancy";

export const brakeCause = z.enum(["volume", "bounces", "complaints", "blanks"]);
export type BrakeCause = z.infer<typeof brakeCause>;

const messages = z.int().min(1, "must be at least 1").max(10_000_000);
const volume = z.strictObject({
  on: z.boolean(),
  times: z.number().min(1.5, "must be at least 1.5").max(1_000),
  floor: messages,
});
const rate = z.strictObject({
  on: z.boolean(),
  percent: z.number().min(0.01, "must be at least 0.01").max(100),
  sample: messages,
});

export const brakeSettingsSchema = z.object({ volume, bounces: rate, complaints: rate, blanks: rate });
export type BrakeSettings = z.infer<typeof brakeSettingsSchema>;

export const brakeChangesSchema = z
  .object({ volume: volume.partial(), bounces: rate.partial(), complaints: rate.partial(), blanks: rate.partial() })
  .partial();
type BrakeChanges = z.infer<typeof brakeChangesSchema>;

/** Resend may pause an account whose bounces pass 4%, or its complaints 0.08%. */
const DEFAULTS: BrakeSettings = {
  volume: { on: true, times: 5, floor: 500 },
  bounces: { on: true, percent: 3, sample: 200 },
  complaints: { on: true, percent: 0.06, sample: 1_000 },
  blanks: { on: true, percent: 50, sample: 100 },
};

function applyChanges(before: BrakeSettings, changes: BrakeChanges): BrakeSettings {
  return {
    volume: { ...before.volume, ...changes.volume },
    bounces: { ...before.bounces, ...changes.bounces },
    complaints: { ...before.complaints, ...changes.complaints },
    blanks: { ...before.blanks, ...changes.blanks },
  };
}

export function brakeSettingsOf({ brake }: { brake: unknown }): BrakeSettings {
  return applyChanges(DEFAULTS, brakeChangesSchema.parse(brake));
}

export function getBrakeSettings({ tenant }: TenantScope): BrakeSettings {
  return brakeSettingsOf(tenant);
}

/** Updates only the given values. A brake that has tripped stays on until someone releases or discards its messages. */
export async function updateBrakeSettings(scope: ActorScope, changes: BrakeChanges): Promise<BrakeSettings> {
  const { tx, tenant } = scope;
  const [stored = tenant] = await tx.$queryRaw<{ brake: unknown }[]>`SELECT brake FROM tenants FOR NO KEY UPDATE`;
  const brake = applyChanges(brakeSettingsOf(stored), changes);
  await tx.tenant.updateMany({ where: { id: tenant.id }, data: { brake, brakeRevision: { increment: 1 } } });
  const thresholds = brakeCause.options.map((cause) => {
    const setting = brake[cause];
    if (!setting.on) return `${cause} off`;
    return `${cause} ${"times" in setting ? `${setting.times} times and over ${setting.floor}` : `${setting.percent}% of ${setting.sample} or more`}`;
  });
  await recordAudit(scope, {
    category: "changed",
    action: "brakes.updateSettings",
    summary: `Set the brake: ${thresholds.join(", ")}`,
  });
  return brake;
}
