import { chromium } from "playwright-core";
import { findBrowser } from "../../scripts/lib/find-browser.mjs";

/** The packaged Chromium can crash as it starts, so it gets a second try. */
export const launchBrowser = () => launch().catch(launch);

async function launch() {
  return chromium.launch({
    ...(await findBrowser()),
    args: [
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--disable-quic",
      "--disable-gpu",
      "--no-first-run",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
    ],
  });
}
