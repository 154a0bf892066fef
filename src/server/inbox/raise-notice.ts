import { scheduleChore } from "@/server/chores/schedule-chore";
import type { Notice } from "@/server/db/generated/client";
import type { Scope } from "@/server/db/scope";

/** Tells the members from one role up, in their inbox and their next digest. A key that was used before does nothing. */
export async function raiseNotice(
  scope: Scope,
  notice: Pick<Notice, "key" | "role" | "title" | "body" | "path">,
): Promise<void> {
  const data = { ...notice, createdAt: scope.now };
  const { count } = await scope.tx.notice.createMany({ data, skipDuplicates: true });
  if (count > 0) await scheduleChore(scope, "send-digests");
}
