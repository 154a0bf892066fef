/** Enough for what a store can do to one thing within a second. */
const REMEMBERED = 8;

/** Where the latest snapshot of a thing stands in its history. */
export interface Recency {
  /** Counts the snapshots that were taken up. */
  revision: number;
  /** The store's time, in milliseconds. 0 if it has given none. */
  changedAt: number;
  /** How far the thing had come, by facts that only ever grow. */
  progress: number;
  /** The digests of the snapshots of that time, the latest last. */
  seen: string[];
}

interface Arrival {
  changedAt: string | undefined;
  progress: number;
  digest: string;
  isCurrent?: boolean;
}

export const NEVER_SEEN: Recency = { revision: 0, changedAt: 0, progress: 0, seen: [] };

/**
 * Returns the new recency if the snapshot is the latest, and undefined if it is late or a repeat. Stores count in whole
 * seconds, so of two with the same time the one that has come further wins, and then the one not seen before.
 */
export function ifLatest(known: Recency, { changedAt, progress, digest, isCurrent }: Arrival): Recency | undefined {
  const time = Date.parse(changedAt ?? "") || known.changedAt;
  const revision = known.revision + 1;
  if (time > known.changedAt) return { revision, changedAt: time, progress, seen: [digest] };
  if (time < known.changedAt || known.seen.at(-1) === digest) return undefined;
  if (!isCurrent && (progress < known.progress || known.seen.includes(digest))) return undefined;
  return { revision, changedAt: time, progress, seen: [...known.seen, digest].slice(-REMEMBERED) };
}
