import { randomBytes } from "node:crypto";
import type { Browser } from "playwright-core";
import { afterAll, afterEach, beforeAll } from "vitest";
import { launchBrowser } from "../support/browser";
import { createDatabase } from "../support/database";
import { type Install, startInstall } from "../support/install";
import { expectNothingBlocked } from "./visitor";

/** A built install with the demo shop, and a browser, for the whole test file. */
export function sharedSite(env = {}) {
  const site = {} as { install: Install; browser: Browser; databaseUrl: string };
  beforeAll(async () => {
    site.databaseUrl = await createDatabase();
    site.install = await startInstall({
      env: { DATABASE_URL: site.databaseUrl, VAULT_ENCRYPTION_KEY: randomBytes(32).toString("base64"), ...env },
    });
    site.browser = await launchBrowser();
  });
  afterEach(expectNothingBlocked);
  afterAll(async () => {
    await site.browser?.close();
    await site.install?.stop();
  });
  return site;
}
