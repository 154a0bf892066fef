import type { App } from "../app";
import { clearDirectSecret, findDirectSecrets, findTenantsUnderOtherMasters } from "../cross-tenant/data-keys";
import { inTenant } from "../db/scope";
import { forgetVaults } from "./open-vault";
import { opensDirectly } from "./sealed-places";

/**
 * Gives up what no configured master key opens, so that secrets can be entered again. A tenant with encrypted fields
 * or erased contacts is left alone and named: new keys would lose its values, or let those contacts be mailed again.
 */
export async function forgetLostKeys(app: App): Promise<{ secrets: number; leftAlone: string[] }> {
  const result = { secrets: 0, leftAlone: [] as string[] };
  for (const secret of await findDirectSecrets(app, "all"))
    if (!opensDirectly(app, secret)) result.secrets += await clearDirectSecret(app, secret);

  for (const tenantId of await findTenantsUnderOtherMasters(app, [...app.keyring.masters.keys()])) {
    const cleared = await inTenant(app, tenantId, async ({ tx, tenant }) => {
      if (tenant.encryptedFields || (await tx.erasure.findFirst())) return tenant.name;
      await tx.dataKey.deleteMany();
      // Their records would never open again, and erasure and export read every one. What they imported stays.
      await tx.import.deleteMany({ where: { sealed: { not: null } } });
      return tx.connection.updateMany({ where: { sealedSecret: { startsWith: "k" } }, data: { sealedSecret: "" } });
    });
    if (typeof cleared === "string") result.leftAlone.push(cleared);
    else result.secrets += cleared.count;
    forgetVaults(app, tenantId);
  }
  return result;
}
