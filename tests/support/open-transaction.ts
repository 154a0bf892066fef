import { onTestFinished } from "vitest";
import { inTenant } from "@/server/platform/db/tenant-scope";

/** Does `work` in a tenant's transaction and leaves that open, with its locks, until `commit` or the test's end. */
export async function openTransaction(server, tenantId, work) {
  let release, result, ended;
  const released = new Promise((resolve) => (release = resolve));
  await new Promise((resolve, reject) => {
    ended = inTenant(server.app, tenantId, async (scope) => {
      result = await work(scope);
      resolve(undefined);
      await released;
    }).catch(reject);
  });
  const commit = () => (release(), ended);
  onTestFinished(commit);
  return { result, commit };
}
