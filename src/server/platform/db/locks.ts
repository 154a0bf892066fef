import type { TenantScope } from "./tenant-scope";

/** Takes a named, per-tenant advisory lock until the transaction ends. */
export async function lock(
  { tx, tenant }: TenantScope,
  name: string,
  mode: "exclusive" | "shared" = "exclusive",
): Promise<void> {
  const key = `${name}:${tenant.id}`;
  if (mode === "shared") await tx.$executeRaw`SELECT pg_advisory_xact_lock_shared(hashtextextended(${key}, 0))`;
  else await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${key}, 0))`;
}

/** Takes the lock exclusively if nobody holds or awaits it, and says whether it did. */
export async function tryLock({ tx, tenant }: TenantScope, name: string): Promise<boolean> {
  return (
    (await tx.$executeRaw`SELECT WHERE pg_try_advisory_xact_lock(hashtextextended(${`${name}:${tenant.id}`}, 0))`) > 0
  );
}

/**
 * Locks any number of names until the transaction ends, which advisory locks have no room for. An insert waits for
 * an open transaction that inserted the same key, even if that has deleted it again.
 */
export async function lockNames({ tx }: TenantScope, names: string[]): Promise<void> {
  if (names.length === 0) return;
  await tx.$executeRaw`
    INSERT INTO name_locks (hash) SELECT DISTINCT hashtextextended(name, 0) FROM unnest(${names}::text[]) name ORDER BY 1
    ON CONFLICT DO NOTHING`;
  await tx.$executeRaw`DELETE FROM name_locks`;
}

/**
 * The engine's slices take this lock shared, and lock the contacts that they work on. Anything else that creates,
 * merges or erases contacts, or must find no slice under way, takes it exclusively.
 */
export const ENGINE_LOCK = "engine";
