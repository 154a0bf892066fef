import { concealContent } from "@/flow/encryption/conceal";
import type { Secrecy } from "@/flow/intents";
import { readKey, readPath } from "@/flow/json";
import { sealRow } from "@/server/platform";
import type { TenantScope } from "@/server/platform/db";

interface MessageColumns {
  id: string;
  subject: string;
  html: string | null;
  text: string;
  source: unknown;
}

function concealSource(source: unknown): object | null {
  // Keep the template id readable: approving a template uses it to find the held messages to release.
  if (readKey(source, "words")) return { words: { templateId: readPath(source, "words.templateId") } };
  // Any source at all tells delivery that the message is still to be written.
  return readKey(source, "unfinished") ? {} : null;
}

/** The column values for a message's content, sealed if `secret` is set. */
export function storedMessageContent(
  scope: TenantScope,
  { id, subject, html, text, source }: MessageColumns,
  secret: Secrecy | undefined,
): Omit<MessageColumns, "id"> & { sealed: string | null } {
  if (!secret) return { subject, html, text, source, sealed: null };
  return {
    ...concealContent(subject, secret),
    source: concealSource(source),
    sealed: sealRow(scope, "messages", id, { subject, html, text, source }),
  };
}
