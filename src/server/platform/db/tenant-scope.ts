import type { App } from "../app";
import type { WakeUp } from "../jobs/driver";
import { openVault } from "../vault/open-vault";
import { Vault } from "../vault/vault";
import { StaleVault } from "../vault/vault-error";
import { TenantBusy } from "./connection-shares";
import { isConflict, isLockTimeout } from "./database-errors";
import type { Tenant } from "./generated/client";
import type { Tx } from "./raw-queries";

/** One transaction bound to one tenant. */
export interface TenantScope {
  app: App;
  tx: Tx;
  tenant: Tenant;
  now: Date;
  /**
   * The tenant's keys, if it has ever had an encrypted field. A failure to load them is thrown only when this is
   * called, so work that needs no keys continues.
   */
  vault(): Vault;
  /** Sends a wake-up to the driver after the transaction commits. */
  wake(wakeUp: WakeUp): void;
}

const ATTEMPTS = 3;

/**
 * Runs `work` in a transaction bound to the tenant. It is retried after a conflict or a key change, so it must have no
 * side effects outside the transaction.
 */
export async function inTenant<T>(app: App, tenantId: string, work: (scope: TenantScope) => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    const wakeUps: WakeUp[] = [];
    try {
      const result = await app.db.tenantTransaction(tenantId, async (tx, tenant) => {
        const vault = tenant.encryptedFields && (await openVault({ app, tenant }).catch((error: Error) => error));
        return work({
          app,
          tx,
          tenant,
          vault() {
            if (vault instanceof Vault) return vault;
            throw vault instanceof Error ? vault : new StaleVault();
          },
          now: app.clock.now(),
          wake: (wakeUp) => void wakeUps.push(wakeUp),
        });
      });
      for (const wakeUp of wakeUps) app.driver?.wake(tenantId, wakeUp);
      return result;
    } catch (error) {
      if (isLockTimeout(error)) throw new TenantBusy();
      if (!(isConflict(error) || error instanceof StaleVault) || attempt === ATTEMPTS) throw error;
    }
  }
}

/**
 * Like `inTenant`, but returns `idle` if the tenant is suspended. Each slice starts with it, because a wake-up sent
 * before a suspension can arrive after it.
 */
export function unlessSuspended<T>(
  app: App,
  tenantId: string,
  idle: NoInfer<T>,
  work: (scope: TenantScope) => Promise<T>,
): Promise<T> {
  return inTenant(app, tenantId, (scope) => (scope.tenant.suspendedAt ? Promise.resolve(idle) : work(scope)));
}
