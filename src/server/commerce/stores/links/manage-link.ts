import { type App, RequestError, scheduleChore } from "@/server/platform";
import { asJson } from "@/server/platform/db";
import { type ActorScope, type AuthorisedActor, deleteConnection, inActorScope, webhookUrl } from "@/server/tenancy";
import { findStore } from "../find-store";
import { StoreBusy, StoreProblem } from "../store-api";
import { openStore } from "./store-link";
import { lockSync, type SyncState } from "./sync-state";

/** Has the store checked and read now. With `history`, all of it is read again, such as after a permission was added. */
export async function readStoreNow(
  scope: ActorScope,
  { id, history }: { id: string; history?: boolean },
): Promise<{ id: string }> {
  await findStore(scope, id);
  const sync = await lockSync(scope, id);
  if (!sync) throw new RequestError("CONFLICT", "This store has only webhooks. Connect it through its API first.");
  const anew: Partial<SyncState> = history ? { readUpTo: null, catalogueAt: null, pass: null, counts: {} } : {};
  await scope.tx.storeLink.updateMany({
    where: { id },
    data: { sync: asJson({ ...sync, ...anew, step: sync.step + 1, checkedAt: null }) },
  });
  await scheduleChore(scope, "sync-store", scope.now, id);
  return { id };
}

/** Deletes the connection, and then the webhooks that Millrace made, if the store lets it. What came in stays. */
export async function disconnectStore(
  { app, ...authorised }: AuthorisedActor & { app: App },
  { id }: { id: string },
): Promise<{ id: string; leftWebhooks: boolean }> {
  const { linked, url } = await inActorScope(app, authorised, async (scope) => {
    await findStore(scope, id);
    const linked = await openStore(scope, id);
    await deleteConnection(scope, { id });
    return { linked, url: webhookUrl(scope, id) };
  });
  try {
    await linked?.api.removeWebhooks(linked.access, url);
    return { id, leftWebhooks: !linked };
  } catch (error) {
    if (error instanceof StoreProblem || error instanceof StoreBusy) return { id, leftWebhooks: true };
    throw error;
  }
}
