import {
  type App,
  clearDirectSecret,
  evictVaults,
  findDirectSecrets,
  findTenantsUnderOtherMasters,
  opensDirectly,
} from "@/server/platform";
import { inTenant } from "@/server/platform/db";

/**
 * Discards the keys and secrets that no configured master key can open, so that secrets can be entered again. Tenants
 * with encrypted fields or erased contacts are skipped and listed in `leftAlone`: new keys would lose their values, or
 * allow those contacts to be emailed again.
 */
export async function discardLostKeys(app: App): Promise<{ secrets: number; leftAlone: string[] }> {
  const result = { secrets: 0, leftAlone: [] as string[] };
  for (const secret of await findDirectSecrets(app, "all"))
    if (!opensDirectly(app, secret)) result.secrets += await clearDirectSecret(app, secret);

  for (const tenantId of await findTenantsUnderOtherMasters(app, [...app.keyring.masters.keys()])) {
    const cleared = await inTenant(app, tenantId, async ({ tx, tenant }) => {
      if (tenant.encryptedFields || (await tx.erasure.findFirst())) return tenant.name;
      await tx.dataKey.deleteMany();
      // Sealed imports could never be opened again, which would break erasure and export. The data they imported is
      // kept.
      await tx.import.deleteMany({ where: { sealed: { not: null } } });
      await tx.storeLink.updateMany({ data: { sealedSecret: "" } });
      return tx.connection.updateMany({ where: { sealedSecret: { startsWith: "k" } }, data: { sealedSecret: "" } });
    });
    if (typeof cleared === "string") result.leftAlone.push(cleared);
    else result.secrets += cleared.count;
    evictVaults(app, tenantId);
  }
  return result;
}
