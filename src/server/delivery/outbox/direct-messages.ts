import { NIL, v7 as newId } from "uuid";
import { oneLine } from "@/flow/text/render-message";
import type { TenantScope } from "@/server/platform/db";
import { finishMessage } from "../bodies/finish-message";
import { addMessages } from "./waiting-messages";

/** The `flowId` of a message that no flow sent. */
export const NO_FLOW = NIL;

interface DirectEmail {
  /** What kind it is, such as `test` or `confirmation`. */
  purpose: string;
  to: string;
  subject: string;
  html: string | null;
  text: string;
}

/** Queues a transactional, untracked email that belongs to no run. */
export async function queueDirectEmail(
  scope: TenantScope,
  { purpose, to, subject, ...body }: DirectEmail,
): Promise<{ id: string }> {
  const message = { id: newId(), channel: "email", transactional: true } as const;
  const finished = finishMessage(scope, { ...message, ...body });
  const row = {
    ...message,
    ...finished,
    flowId: NO_FLOW,
    nodeId: purpose,
    to,
    subject: oneLine(subject),
    status: "queued",
    createdAt: scope.now,
  };
  await addMessages(scope, [row]);
  return { id: message.id };
}
