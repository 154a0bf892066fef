import type { MessageIntent } from "@/flow/intents";
import { storableText } from "@/flow/json";
import { AlteredValue, givingWay, openRow } from "@/server/platform";
import { type TenantScope, updateRows } from "@/server/platform/db";
import { BodyWriter } from "../bodies/body-writer";
import { loadUtmNames, utmTagsFor } from "../bodies/finish-message";
import { storedMessageContent } from "../bodies/sealed-messages";
import { signedLink } from "../bodies/signed-links";
import { withBodies } from "../bodies/stored-layouts";
import { type OutgoingMessage, type RemoteProvider, REPLY_TO, splitHeaders } from "../providers/provider";
import type { DueMessage } from "./send-queue";
import { type Settlement, settleWaiting } from "./settle-messages";
import type { Words } from "./words";

/** A message that has passed every check. With no `draft`, its stored words are final. */
export type SendableMessage = DueMessage & { draft?: MessageIntent };

export interface PreparedMessage {
  id: string;
  /** Words that are yet to be stored. */
  words?: Words;
  outgoing(): OutgoingMessage;
}

/** Reads messages whose words are stored. One that cannot be decrypted is marked failed without affecting the rest. */
export async function openMessages(
  scope: TenantScope,
  messages: Omit<DueMessage, "flowId" | "channel">[],
): Promise<(OutgoingMessage & Pick<DueMessage, "transactional">)[]> {
  const failed: Settlement[] = [];
  const opened = (await withBodies(scope, messages)).flatMap((message) => {
    try {
      return [openRow(scope, "messages", message)];
    } catch (error) {
      if (!(error instanceof AlteredValue)) throw error;
      failed.push({ id: message.id, status: "failed", reason: { code: "undecryptable", detail: error.message } });
      return [];
    }
  });
  await settleWaiting(scope, failed);
  return opened;
}

function withReplyTo(headers: Record<string, string>, replyTo: string | undefined): Record<string, string> {
  return replyTo ? { ...headers, [REPLY_TO]: replyTo } : headers;
}

type SenderNeeds = Pick<RemoteProvider, "replyTo" | "needsOptOutLink">;

function withOptOutLink(
  scope: TenantScope,
  { id, transactional }: Pick<DueMessage, "id" | "transactional">,
  text: string,
): string {
  const link = signedLink(scope, "unsubscribe", id);
  return transactional || text.includes(link) ? text : `${text}\nOpt out: ${link}`;
}

async function prepareStored(
  scope: TenantScope,
  messages: DueMessage[],
  { replyTo, needsOptOutLink }: SenderNeeds,
): Promise<PreparedMessage[]> {
  const repinned = messages.filter((message) => splitHeaders(message).replyTo !== replyTo);
  for (const message of repinned) message.headers = withReplyTo(splitHeaders(message).headers, replyTo);
  await updateRows(
    scope.tx,
    "messages",
    repinned.map(({ id, headers }) => ({ id, headers })),
  );
  const opened = await openMessages(scope, messages);
  if (needsOptOutLink) {
    for (const message of opened) message.text = withOptOutLink(scope, message, message.text);
    const plain = opened.filter(({ id }) => messages.some((stored) => stored.id === id && !stored.sealed));
    await updateRows(
      scope.tx,
      "messages",
      plain.map(({ id, text }) => ({ id, text })),
    );
  }
  return opened.map((message) => ({ id: message.id, outgoing: () => message }));
}

/** Makes the final words of messages, in id order. Sealed words are stored at once, as a batch holds no ciphertext. */
export async function prepareMessages(
  scope: TenantScope,
  messages: SendableMessage[],
  needs: SenderNeeds = {},
): Promise<PreparedMessage[]> {
  const { replyTo, needsOptOutLink } = needs;
  const prepared = await prepareStored(
    scope,
    messages.filter(({ draft }) => !draft),
    needs,
  );
  if (!messages.some(({ draft }) => draft)) return prepared;
  const names = await loadUtmNames(scope);
  const bodies = new BodyWriter(scope);
  const sealed = [];
  for await (const message of givingWay(messages)) {
    const { id, to, channel, transactional, draft } = message;
    if (!draft) continue;
    const { html, secret } = draft;
    const text = needsOptOutLink ? withOptOutLink(scope, message, draft.text) : draft.text;
    const utmTags = utmTagsFor(names, message, secret);
    const { stored, inFull } = bodies.write(
      { id, channel, transactional, html, text, utmTags },
      secret ? undefined : draft.laidOut,
    );
    const subject = storableText(draft.subject);
    const words = { id, subject, ...stored, headers: withReplyTo(stored.headers, replyTo) };
    if (secret) {
      // If the provider turns it away, it is written again from its true source.
      const { source } = openRow(scope, "messages", message);
      sealed.push({ ...words, ...storedMessageContent(scope, { ...words, source }, secret) });
    }
    prepared.push({
      id,
      words: secret ? undefined : words,
      outgoing() {
        const body = inFull();
        return { id, to, subject, ...body, headers: withReplyTo(body.headers, replyTo) };
      },
    });
  }
  await bodies.save();
  await updateRows(scope.tx, "messages", sealed);
  return prepared.sort((a, b) => (a.id < b.id ? -1 : 1));
}
