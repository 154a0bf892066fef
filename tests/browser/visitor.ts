import AxeBuilder from "@axe-core/playwright";
import type { Browser, BrowserContextOptions } from "playwright-core";
import { expect } from "vitest";

export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true };

/** What the content security policy has blocked, in any visitor's browser. */
export const blocked: string[] = [];
export const expectNothingBlocked = () =>
  expect(blocked.splice(0), "blocked by the content security policy").toEqual([]);

export type Visitor = Awaited<ReturnType<typeof newVisitor>>;

/** A person with a browser profile of their own. */
export async function newVisitor(browser: Browser, baseURL: string, options: BrowserContextOptions = {}) {
  const context = await browser.newContext({
    baseURL,
    viewport: { width: 1440, height: 900 },
    reducedMotion: "reduce",
    ...options,
  });
  context.setDefaultTimeout(60_000);
  await context.exposeFunction("reportBlocked", (what: string) => void blocked.push(what));
  await context.addInitScript(`addEventListener("securitypolicyviolation", (event) =>
    reportBlocked([event.effectiveDirective, event.blockedURI, event.sourceFile, event.documentURI].join(" ")))`);
  const page = await context.newPage();
  let screensChecked = 0;
  const crashes: string[] = [];
  page.on("pageerror", (error) => crashes.push(error.message));

  const button = (name: string | RegExp) => page.getByRole("button", { name, exact: true });
  const link = (name: string | RegExp) => page.getByRole("main").getByRole("link", { name, exact: true }).first();
  const heading = (name: string | RegExp) => page.getByRole("heading", { level: 1, name, exact: true }).waitFor();
  const sees = (text: string | RegExp) => page.getByText(text).filter({ visible: true }).first().waitFor();

  async function submitSignIn({ email, password }) {
    await page.waitForURL(/\/sign-in/);
    await page.getByLabel("Email").fill(email);
    await page.getByLabel("Password").fill(password);
    await button("Sign in").click();
  }

  return {
    page,
    button,
    link,
    heading,
    sees,
    submitSignIn,
    async signIn(details) {
      await page.goto("/");
      await submitSignIn(details);
      await heading("Home");
    },
    /** Opens a path inside the current tenant. */
    open: (path: string) => page.goto(`/t/${page.url().split("/")[4]}${path}`),
    confirm: (label: string) => page.getByRole("dialog").getByRole("button", { name: label, exact: true }).click(),

    /** Calls the API as this person, to set a scene. */
    async mutate(procedure: string, data: object) {
      const headers = { "x-millrace-tenant": page.url().split("/")[4], origin: baseURL };
      const response = await page.request.post(`/api/trpc/${procedure}`, { headers, data });
      expect(response.status(), await response.text()).toBe(200);
      return (await response.json()).result.data;
    },

    /** What every screen owes: no script errors, nothing blocked, no sideways scrolling, and nothing for axe. */
    async checkScreen() {
      await expect.poll(() => page.getByRole("status", { name: "Loading" }).count()).toBe(0);
      await expect.poll(() => page.title()).toContain("Millrace");
      // The dark theme differs only in its colours, so a visitor's first screen stands for the rest unless asked.
      const inBothThemes = screensChecked++ === 0 || process.env.BOTH_THEMES;
      for (const colorScheme of inBothThemes ? (["dark", "light"] as const) : (["light"] as const)) {
        await page.emulateMedia({ colorScheme });
        // Axe cannot run inside an email's frame, which allows no scripts.
        const axe = new AxeBuilder({ page }).setLegacyMode().options({ iframes: false, resultTypes: ["violations"] });
        const { violations } = await (colorScheme === "dark" ? axe.withRules("color-contrast") : axe).analyze();
        const found = violations.flatMap(({ id, nodes }) =>
          nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
        );
        expect.soft(found, `${page.url()} in ${colorScheme}`).toEqual([]);
      }
      const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
      expect.soft(overflow, `sideways scrolling at ${page.url()}`).toBeLessThanOrEqual(0);
      expect(crashes).toEqual([]);
      expectNothingBlocked();
    },
  };
}
