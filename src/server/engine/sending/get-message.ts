import { MASK } from "@/flow/encryption/encrypted-fields";
import { countMessages, NO_FLOW, withSentence, type WithSentence } from "@/server/delivery";
import { AlteredValue, found, openRow } from "@/server/platform";
import {
  type Message,
  type MessageStatus,
  page,
  type Page,
  type PageInput,
  type Prisma,
  type TenantScope,
} from "@/server/platform/db";
import { type ActorScope, DIGEST_PURPOSE, recordReveal } from "@/server/tenancy";
import { presentHeadings, withWords } from "./show-words";

/** Digests are the app's own mail to members, so lists and counts leave them out unless they are asked for. */
function ofKind(kind: MessageFilter["kind"]): Prisma.MessageWhereInput {
  const isDigest = { flowId: NO_FLOW, nodeId: DIGEST_PURPOSE };
  return kind === "digests" ? { AND: isDigest } : { NOT: isDigest };
}

interface MessageFilter {
  flowId?: string;
  runId?: string;
  status?: MessageStatus;
  kind?: "messages" | "digests";
}

/**
 * An API key with the `all` scope sees decrypted content, because integrators read the mailbox that way. The read is
 * audited.
 */
async function revealsToKey(scope: ActorScope): Promise<boolean> {
  if (!scope.actor.scopes?.includes("all")) return false;
  await recordReveal(scope, { action: "reveals.mailbox", summary: "Read messages that hold encrypted data" });
  return true;
}

/** Leaves a message masked if it cannot be decrypted, so that it does not fail the whole list. */
function openIfIntact<Row extends Pick<Message, "id" | "sealed">>(scope: TenantScope, message: Row): Row {
  try {
    return openRow(scope, "messages", message);
  } catch (error) {
    if (error instanceof AlteredValue) return message;
    throw error;
  }
}

export async function listMessages(
  scope: ActorScope,
  input: PageInput & MessageFilter,
): Promise<Page<Omit<WithSentence<Message>, "html" | "text" | "source"> & { flowName: string }>> {
  const { tx } = scope;
  const where = { flowId: input.flowId, runId: input.runId, status: input.status, ...ofKind(input.kind) };
  const messages = await page(
    input,
    async () => {
      if (input.runId) return tx.message.count({ where });
      const counts = await countMessages(scope, input);
      return input.status ? counts[input.status] : Object.values(counts).reduce((sum, count) => sum + count);
    },
    (window) =>
      tx.message.findMany({
        ...window,
        where: { ...window.where, ...where },
        omit: { html: true, text: true, source: true },
      }),
  );
  const names = new Map(
    (await tx.flow.findMany({ select: { id: true, name: true } })).map(({ id, name }) => [id, name]),
  );
  const headings = await presentHeadings(scope, messages.items);
  for (const message of messages.items) Object.assign(message, headings.get(message.id));
  const isMasked = ({ sealed, subject }: Pick<Message, "sealed" | "subject">): boolean => !!sealed && subject === MASK;
  const shouldDecrypt = messages.items.some(isMasked) && (await revealsToKey(scope));
  return {
    ...messages,
    items: messages.items.map((message) => ({
      ...withSentence(shouldDecrypt && isMasked(message) ? openIfIntact(scope, message) : message),
      flowName: names.get(message.flowId) ?? "",
    })),
  };
}

export async function getMessage(
  scope: ActorScope,
  { id }: { id: string },
): Promise<
  Omit<WithSentence<Message>, "headers"> & { flowName: string; headers: Record<string, string>; masked: boolean }
> {
  const { tx } = scope;
  const stored = found((await withWords(scope, await tx.message.findMany({ where: { id } })))[0], "message");
  const masked = !!stored.sealed && !(await revealsToKey(scope));
  const message = masked ? stored : openRow(scope, "messages", stored);
  const flow = await tx.flow.findFirst({ where: { id: message.flowId }, select: { name: true } });
  return {
    ...withSentence(message),
    masked,
    flowName: flow?.name ?? "",
    headers: message.headers as Record<string, string>,
  };
}
