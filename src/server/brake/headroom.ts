import { LRUCache } from "lru-cache";
import { UNIT_MS } from "@/flow/time";
import type { App } from "../app";
import type { Scope } from "../db/scope";
import type { BrakeCause } from "./brake-settings";

const KEEP_MS = UNIT_MS.minutes;

/** How much more can happen before a threshold could be passed. Until then, there is no need to count again. */
interface Headroom {
  room: number;
  /** Seen by this process since. A message may be queued by one process and sent by another, so these are apart. */
  made: number;
  sent: number;
  at: number;
}

const memories = new WeakMap<App, LRUCache<string, Headroom>>();

function memoryOf(app: App): LRUCache<string, Headroom> {
  const memory = memories.get(app) ?? new LRUCache<string, Headroom>({ max: 20_000 });
  memories.set(app, memory);
  return memory;
}

const keyOf = ({ tenant }: Scope, flowId: string, cause: BrakeCause): string =>
  `${tenant.id}:${tenant.brakeRevision}:${flowId}:${cause}`;

/** Uses up some headroom, and says whether any is left. */
export function spendHeadroom(
  scope: Scope,
  flowId: string,
  cause: BrakeCause,
  { made = 0, sent = 0 }: { made?: number; sent?: number },
): boolean {
  const known = memoryOf(scope.app).get(keyOf(scope, flowId, cause));
  if (!known || Math.abs(scope.now.getTime() - known.at) >= KEEP_MS) return false;
  known.made += made;
  known.sent += sent;
  return Math.max(known.made, known.sent) <= known.room;
}

export function rememberHeadroom(scope: Scope, flowId: string, cause: BrakeCause, room: number): void {
  memoryOf(scope.app).set(keyOf(scope, flowId, cause), { room, made: 0, sent: 0, at: scope.now.getTime() });
}
