import { found, RequestError } from "@/server/platform";
import type { MessageStatus } from "@/server/platform/db";
import type { ActorScope } from "@/server/tenancy";
import { reopenChannels } from "../problems/hold-channel";
import { reasonData } from "../reasons/write-reason";
import { takeFromOutbox } from "./settle-messages";
import { returnToOutbox, wakeDelivery } from "./waiting-messages";

export const RESOLUTIONS = ["send", "discard", "mark-sent"] as const;
type Resolution = (typeof RESOLUTIONS)[number];

const APPLIES_TO: Record<Resolution, MessageStatus[]> = {
  send: ["held", "failed", "unknown"],
  discard: ["held", "failed", "unknown"],
  "mark-sent": ["unknown"],
};

/** Applies a member's decision to a held, failed or unknown message. On `send`, it must still pass the send checks. */
export async function resolveMessage(
  scope: ActorScope,
  { id, action }: { id: string; action: Resolution },
): Promise<{ id: string }> {
  const { tx, now, actor } = scope;
  // Otherwise it would be held again at once, untried.
  const heldByProvider =
    action === "send" && (await tx.message.findFirst({ where: { id, hold: "provider" }, select: { channel: true } }));
  if (heldByProvider) await reopenChannels(scope, [heldByProvider.channel]);
  await tx.$executeRaw`SELECT FROM outbox WHERE id = ${id}::uuid FOR NO KEY UPDATE`;
  const message = found(
    await tx.message.findFirst({ where: { id }, select: { status: true, channel: true } }),
    "message",
  );
  const changes = {
    send: { status: "queued", ...reasonData(null), releasedAt: now },
    discard: { status: "skipped", ...reasonData({ code: "discarded", by: actor.name }) },
    "mark-sent": { status: "sent", ...reasonData({ code: "marked-sent", by: actor.name }), sentAt: now },
  } as const;
  const { count } = await tx.message.updateMany({
    where: { id, status: { in: APPLIES_TO[action] } },
    data: { ...changes[action], hold: null },
  });
  if (count === 0)
    throw new RequestError(
      "CONFLICT",
      `That is for a message that is ${APPLIES_TO[action].join(" or ")}, and this one is ${message.status}.`,
    );
  if (action === "send") {
    await returnToOutbox(scope, [id], now);
    wakeDelivery(scope, [message]);
  } else await takeFromOutbox(scope, [{ id }]);
  return { id };
}
