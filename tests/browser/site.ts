import type { Browser } from "playwright-core";
import { afterAll, afterEach, beforeAll } from "vitest";
import { launchBrowser } from "../support/browser";
import { createDatabase } from "../support/database";
import { type Install, startInstall } from "../support/install";
import { copyDemoDatabase, VAULT_ENCRYPTION_KEY } from "./demo-database";
import { expectNothingBlocked } from "./visitor";

/** A built install with the demo shop, and a browser, for the whole test file. */
export function sharedSite(env = {}) {
  const site = {} as { install: Install; browser: Browser; databaseUrl: string };
  beforeAll(async () => {
    const demo = "MILLRACE_DEMO" in env ? undefined : await copyDemoDatabase();
    site.databaseUrl = demo?.url ?? (await createDatabase());
    const install = await startInstall({ env: { DATABASE_URL: site.databaseUrl, VAULT_ENCRYPTION_KEY, ...env } });
    site.install = { ...install, signIns: demo?.signIns ?? install.signIns };
    site.browser = await launchBrowser();
  });
  afterEach(expectNothingBlocked);
  afterAll(async () => {
    await site.browser?.close();
    await site.install?.stop();
  });
  return site;
}
