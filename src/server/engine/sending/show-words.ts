import {
  finishMessage,
  loadUtmNames,
  storedMessageContent,
  utmTagsFor,
  withBodies,
  wordsInBatches,
} from "@/server/delivery";
import { openRow, VaultError } from "@/server/platform";
import type { Message, TenantScope } from "@/server/platform/db";
import { envelopeOf } from "./envelope";
import { type Drafted, isWrittenAtSending, writeDrafts } from "./write-drafts";

/** True for a message that was stopped before it was written. */
const hasNoWords = ({ status, html, text, bodyRemovedAfter }: Message): boolean =>
  status !== "queued" && html === null && text === "" && bodyRemovedAfter === null;

async function draftAll(scope: TenantScope, messages: Message[]): Promise<Drafted<Message>[]> {
  const all: Drafted<Message>[] = [];
  for (let left = messages; left.length > 0;) {
    // A message whose keys are out of reach is still listed, as it is stored.
    const drafted = await writeDrafts(scope, left).catch((error: unknown) => {
      if (error instanceof VaultError) return [];
      throw error;
    });
    if (drafted.length === 0) break;
    all.push(...drafted);
    const done = new Set(drafted.map(({ message }) => message));
    left = left.filter((message) => !done.has(message));
  }
  return all;
}

/**
 * Returns whole rows of `messages` with their words: those that were sent or, for one that is waiting, those that it
 * would have if it left now. Words that hold an encrypted value come back sealed.
 */
export async function withWords<Row extends Message>(scope: TenantScope, messages: Row[]): Promise<Row[]> {
  const late = messages.filter(isWrittenAtSending);
  if (late.length === 0) return withBodies(scope, messages);
  const ids = late.map(({ id }) => id);
  const waiting = new Set((await scope.tx.outboxEntry.findMany({ where: { id: { in: ids } } })).map(({ id }) => id));
  const words = new Map<string, object>(await wordsInBatches(scope, ids));
  const names = await loadUtmNames(scope);
  const unwritten = late.filter((message) => waiting.has(message.id) || hasNoWords(message));
  for (const drafted of await draftAll(scope, unwritten)) {
    const { draft, stop } = drafted;
    if (!draft) continue;
    const message = { ...drafted.message, ...(waiting.has(drafted.message.id) && envelopeOf(drafted)) };
    const { subject, html, text, secret } = draft;
    const body = stop
      ? { html, text, headers: {} }
      : finishMessage(scope, { ...message, html, text, utmTags: utmTagsFor(names, message, secret) });
    const { source } = secret ? openRow(scope, "messages", message) : message;
    const content = storedMessageContent(scope, { id: message.id, subject, ...body, source }, secret);
    words.set(message.id, { ...message, ...body, ...content, layoutId: null, slots: null });
  }
  return withBodies(
    scope,
    messages.map((message) => ({ ...message, ...words.get(message.id) })),
  );
}

const WRITTEN_AT_ONCE = 50;

type Heading = Pick<Message, "to" | "subject" | "sealed">;

/** The addresses and subjects that the waiting ones among these messages would have if they left now, by id. */
export async function presentHeadings(
  scope: TenantScope,
  messages: { id: string; status: string }[],
): Promise<Map<string, Heading>> {
  const ids = messages.filter(({ status }) => status === "queued" || status === "held").map(({ id }) => id);
  const headings = new Map<string, Heading>();
  for (let start = 0; start < ids.length; start += WRITTEN_AT_ONCE) {
    const where = { id: { in: ids.slice(start, start + WRITTEN_AT_ONCE) }, versionId: { not: null } };
    for (const { id, to, subject, sealed } of await withWords(scope, await scope.tx.message.findMany({ where })))
      headings.set(id, { to, subject, sealed });
  }
  return headings;
}
