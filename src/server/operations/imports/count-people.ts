import { findReasonsToSkip, NO_FLOW } from "@/server/delivery";
import type { TenantScope } from "@/server/platform/db";
import type { ImportState, People } from "./import-state";
import { openChunks, writeChunks } from "./sealed-imports";

// A person can have rows anywhere in the file, so each slice only notes its contacts, in groups by id. The groups are
// counted at the end, one in a slice. They are stored as chunks at positions after those of the order partitions.

const FILE_BYTES_PER_GROUP = 1_048_576;
const FIRST_POSITION = 2_010_000_000;
const PARTS_PER_GROUP = 200_000;

const REASONS: Partial<Record<string, string>> = {
  unsubscribed: "Unsubscribed",
  "address-unsubscribed": "Unsubscribed",
  complained: "Reported an email as spam",
  "not-subscribed": "Has not agreed to marketing email",
  bounce: "The address bounced",
  complaint: "Reported an email as spam",
  suppressed: "On the suppression list",
  erased: "Was erased",
};

export const countGroups = ({ length }: ImportState): number => Math.ceil(length / FILE_BYTES_PER_GROUP);

const firstPosition = (group: number): number => FIRST_POSITION + group * PARTS_PER_GROUP;

/** Notes a slice's contacts, and moves `state.slice` on. */
export async function notePeople(
  scope: TenantScope,
  importId: string,
  state: ImportState,
  ids: string[],
): Promise<void> {
  const parts = new Map<number, string>();
  for (const id of new Set(ids)) {
    const position = firstPosition(parseInt(id.slice(-6), 16) % countGroups(state)) + state.slice;
    parts.set(position, `${parts.get(position) ?? ""}${id} `);
  }
  state.slice++;
  if (parts.size > 0) await writeChunks(scope, importId, [...parts]);
}

/** Adds one group to `people`, by the checks that a marketing email would meet now. */
export async function countPeople(scope: TenantScope, importId: string, group: number, people: People): Promise<void> {
  const { tx } = scope;
  const where = { importId, position: { gte: firstPosition(group), lt: firstPosition(group + 1) } };
  const parts = await openChunks(scope, importId, await tx.importChunk.findMany({ where }));
  await tx.importChunk.deleteMany({ where });
  const ids = parts.flatMap((part) => part.toString().trim().split(" "));
  const contacts = await tx.$queryRaw<{ id: string; email: string | null; emailConsent: string }[]>`
    SELECT id, email, "emailConsent" FROM contacts WHERE id = ANY(${[...new Set(ids)]}::uuid[])`;
  const skips = await findReasonsToSkip(
    scope,
    { flowId: NO_FLOW, channel: "email" },
    contacts.flatMap(({ id, email }) =>
      email ? { id, to: email, contactId: id, runId: null, transactional: false, topicId: null } : [],
    ),
  );

  const counts = new Map(people.notMailable.map(({ reason, count }) => [reason, count]));
  for (const { id, email, emailConsent } of contacts) {
    const skip = skips.get(id);
    if (email && !skip) {
      people.mailable++;
      if (emailConsent !== "subscribed") people.withoutConsent++;
      continue;
    }
    const cause = skip?.code === "suppressed" ? REASONS[skip.cause] : undefined;
    const reason = skip ? (cause ?? REASONS[skip.code] ?? skip.code) : "Has no email address";
    counts.set(reason, (counts.get(reason) ?? 0) + 1);
  }
  people.notMailable = [...counts].map(([reason, count]) => ({ reason, count })).sort((a, b) => b.count - a.count);
}
