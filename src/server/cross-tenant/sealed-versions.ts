import type { App } from "../app";
import { asJson } from "../db/bulk";

/** The app's role cannot change a published version. This changes only the form in which one is stored, and with `was`, only if it is still that. */
export async function storeSealedVersion(
  app: App,
  { tenantId, id }: { tenantId: string; id: string },
  { definition, sealed, was }: { definition?: unknown; sealed: string; was?: string },
): Promise<void> {
  await app.db.unscoped.flowVersion.updateMany({
    where: { tenantId, id, sealed: was },
    data: { definition: definition === undefined ? undefined : asJson(definition), sealed },
  });
}
