import { chromium } from "playwright-core";
import { findBrowser } from "../../scripts/lib/find-browser.mjs";

export async function launchBrowser() {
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
