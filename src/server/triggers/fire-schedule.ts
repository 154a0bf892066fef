import type { TriggerSpec } from "@/flow/node-type";
import { Prisma } from "../db/generated/client";
import type { Scope } from "../db/scope";
import { Entrance } from "../runs/entrance";
import { enterContacts } from "./enter-contacts";
import type { Firing } from "./fire-triggers";

export async function fireSchedule(
  scope: Scope,
  firing: Firing,
  { on, segmentId }: Extract<TriggerSpec, { on: "schedule" | "once" }>,
): Promise<string | null> {
  const scheduledAt = firing.dueAt.toISOString();
  const trigger = { data: { scheduledAt }, reason: "Started on schedule." };
  if (segmentId)
    return enterContacts(scope, firing, Prisma.sql`true`, () => ({ trigger, key: on === "once" ? on : scheduledAt }));

  const entrance = await Entrance.open(scope, [firing.flow], []);
  entrance.offer(firing.flow, firing.trigger, null, trigger);
  await entrance.save();
  return null;
}
