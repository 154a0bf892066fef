import { v7 as newId } from "uuid";
import type { Intent } from "@/flow/intents";
import { scheduleChore } from "../chores/schedule-chore";
import { changeContacts } from "../contacts/change-contacts";
import { insertRows } from "../db/bulk";
import type { Scope } from "../db/scope";
import { emitEvents } from "../events/emit-events";
import { toTeamMessages } from "../messages/team-messages";
import { GATHER_MS } from "../inbox/digest-settings";
import { queueMessages } from "../messages/queue-messages";
import type { Move } from "./record-moves";

/** An intent with the run and node that it came from. */
export type Placed<Kind extends Intent["kind"]> = Extract<Intent, { kind: Kind }> &
  Omit<Move, "progress"> & { nodeId: string };

export async function carryOutIntents(scope: Scope, moves: Move[]): Promise<void> {
  const { tx, now } = scope;
  const all = moves.flatMap(({ run, contact, progress }) =>
    progress.intents.map((intent) => ({ ...intent, run, contact })),
  );
  const ofKind = <Kind extends Intent["kind"]>(kind: Kind): Placed<Kind>[] =>
    all.filter((intent) => intent.kind === kind) as Placed<Kind>[];

  // Before new requests are made, since a run may time out of one approval straight into another.
  const timedOut = ofKind("expire-approval").map(({ run }) => run.id);
  if (timedOut.length > 0)
    await tx.approval.updateMany({
      where: { runId: { in: timedOut }, status: "pending" },
      data: { status: "expired", decidedAt: now },
    });

  const requests = ofKind("request-approval");
  await insertRows(
    tx,
    "approvals",
    requests.map(
      ({
        run,
        nodeId,
        title,
        details = null,
        expiresAt = null,
        assigneeId = null,
        assigneeRole = null,
        remindEveryMs,
      }) => ({
        id: newId(),
        kind: "step",
        status: "pending",
        title,
        details,
        flowId: run.flowId,
        runId: run.id,
        nodeId,
        expiresAt,
        assigneeId,
        assigneeRole,
        remindAt: remindEveryMs ? new Date(now.getTime() + remindEveryMs) : null,
        createdAt: now,
      }),
    ),
  );
  if (requests.length > 0) await scheduleChore(scope, "send-digests", new Date(now.getTime() + GATHER_MS));
  await queueMessages(scope, [...ofKind("message"), ...(await toTeamMessages(scope, ofKind("email-team")))]);
  await changeContacts(scope, ofKind("update-contact"));
  await emitEvents(scope, ofKind("emit-event"));
}
