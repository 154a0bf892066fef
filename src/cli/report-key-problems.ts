import type { App } from "@/server/app";
import { masterKeyStatus } from "@/server/vault/master-key-status";

/** The server starts all the same: whatever needs no key goes on, and the rest waits. */
export async function reportKeyProblems(app: App): Promise<void> {
  for (const problem of (await masterKeyStatus(app)).problems) console.error(`Error: ${problem}`);
}
