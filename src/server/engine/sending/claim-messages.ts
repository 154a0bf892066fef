import {
  applyMessageLimit,
  applyPacing,
  checkBrakeRate,
  type DueMessage,
  findDuplicates,
  findReasonsToSkip,
  holdBacklog,
  lockBacklog,
  lockDueMessages,
  type MessageReason,
  NO_FLOW,
  reasonColumns,
  type SendableMessage,
  type SendQueue,
  settleWaiting,
  storedMessageContent,
} from "@/server/delivery";
import { type TenantScope, updateRows } from "@/server/platform/db";
import { applyBrake } from "../brake/apply-brake";
import { returnToWaitingList } from "../products/return-to-waiting-list";
import { applyCoupons } from "./apply-coupons";
import { type Envelope, envelopeOf } from "./envelope";
import { inputsOf } from "./message-inputs";
import { recheckExits } from "./recheck-exits";
import { type Drafted, writeDrafts } from "./write-drafts";

/** Stores what has changed about whom messages go to, and as what, so that the checks judge what would be sent. */
async function readdress({ tx }: TenantScope, drafted: Drafted<DueMessage>[]): Promise<void> {
  const changes = drafted.flatMap((one) => {
    const [envelope, { message }] = [envelopeOf(one), one];
    const isSame = (Object.keys(envelope) as (keyof Envelope)[]).every((key) => envelope[key] === message[key]);
    if (isSame) return [];
    Object.assign(message, envelope);
    return { id: message.id, ...envelope };
  });
  await updateRows(tx, "messages", changes);
}

/** Holds messages whose words cannot be sent, until someone releases them or a template of theirs is approved. */
async function holdForWords(scope: TenantScope, flowId: string, drafted: Drafted<DueMessage>[]): Promise<void> {
  const rows = drafted.flatMap(({ message: { id }, draft, stop }) => {
    if (!draft || !stop) return [];
    const content = { id, subject: draft.subject, html: draft.html, text: draft.text, source: inputsOf(draft, true) };
    const cleared = { headers: {}, layoutId: null, slots: null };
    return {
      id,
      status: "held",
      ...cleared,
      ...storedMessageContent(scope, content, draft.secret),
      ...reasonColumns(stop.reason),
    };
  });
  await updateRows(scope.tx, "messages", rows);
  await updateRows(
    scope.tx,
    "outbox",
    rows.map(({ id }) => ({ id, dueAt: null })),
  );
  const newBlanks = drafted.filter(
    ({ message, stop }) => message.status === "queued" && stop?.reason.code === "blanks",
  );
  await checkBrakeRate(scope, flowId, "blanks", newBlanks.length);
}

/**
 * Locks a queue's due messages and writes them. Skips, postpones or holds those that cannot be sent now, and returns
 * the rest in id order. The caller must hold the engine lock, shared.
 */
export async function claimMessages(
  scope: TenantScope,
  queue: SendQueue,
  limit: number,
  claimed: (id: string) => void,
): Promise<{ handled: number; sendable: SendableMessage[] }> {
  const { flowId } = queue;
  const backlog = await lockBacklog(scope);
  const locked = await lockDueMessages(scope, queue, limit);
  if (!locked[0]) return { handled: 0, sendable: [] };
  claimed(locked[0].id);
  const drafted = await writeDrafts(scope, locked);
  await readdress(scope, drafted);

  const due = drafted.map(({ message, draft, occasion }) => Object.assign(message, { draft, occasion }));
  const skipped = new Map<string, MessageReason>(await findReasonsToSkip(scope, queue, due));
  const remaining = <Row extends { id: string }>(rows: Row[]): Row[] => rows.filter(({ id }) => !skipped.has(id));
  for (const { message, stop } of drafted) if (stop?.status === "skipped") skipped.set(message.id, stop.reason);
  for (const [id, reason] of await recheckExits(scope, remaining(due))) skipped.set(id, reason);
  const whole = remaining(due.filter((_message, index) => !drafted[index]?.stop));
  for (const id of await findDuplicates(scope, flowId, whole)) skipped.set(id, { code: "duplicate" });
  const allowed = drafted.filter(({ message }) => !skipped.has(message.id));
  await holdForWords(scope, flowId, allowed);

  const ready = await holdBacklog(
    scope,
    backlog,
    allowed.flatMap(({ message, stop }) => (stop ? [] : message)),
  );
  const stopped = await applyPacing(scope, ready);
  for (const { id, reason, dueAt } of stopped) if (!dueAt) skipped.set(id, reason);
  const postponed = remaining(stopped);
  await updateRows(
    scope.tx,
    "messages",
    postponed.map(({ id, reason }) => ({ id, status: "queued", ...reasonColumns(reason) })),
  );
  await updateRows(
    scope.tx,
    "outbox",
    postponed.map(({ id, dueAt }) => ({ id, dueAt })),
  );
  await settleWaiting(
    scope,
    [...skipped].map(([id, reason]) => ({ id, status: "skipped", reason })),
  );
  await returnToWaitingList(
    scope,
    drafted.flatMap(({ message, stop }) => (stop?.reason.code === "exit-rule" && message.runId) || []),
  );
  const stoppedIds = new Set(stopped.map(({ id }) => id));
  const paced = ready.filter(({ id }) => !stoppedIds.has(id));
  const sendable = await applyCoupons(scope, flowId, paced, async (withCodes) => {
    const afterBrake = await applyBrake(scope, flowId, withCodes);
    // Messages that no flow sent, such as the warning about the limit itself, are exempt from the monthly limit.
    return flowId === NO_FLOW ? afterBrake : applyMessageLimit(scope, afterBrake);
  });
  return { handled: due.length, sendable };
}
