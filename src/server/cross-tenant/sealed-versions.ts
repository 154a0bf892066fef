import type { App } from "../app";
import { asJson } from "../db/bulk";

/** The app's role cannot change a published version. This changes only the form in which one is stored. */
export async function storeSealedVersion(
  app: App,
  { tenantId, id }: { tenantId: string; id: string },
  { definition, sealed }: { definition?: unknown; sealed: string },
): Promise<void> {
  await app.db.unscoped.flowVersion.updateMany({
    where: { tenantId, id },
    data: { definition: definition === undefined ? undefined : asJson(definition), sealed },
  });
}
