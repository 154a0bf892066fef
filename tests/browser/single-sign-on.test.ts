import { afterAll, expect, test } from "vitest";
import { startOidcStandIn } from "../support/oidc-stand-in";
import { sharedSite } from "./site";
import { newVisitor } from "./visitor";

const provider = await startOidcStandIn();
afterAll(provider.close);
const site = sharedSite({ ...provider.env, MILLRACE_DEMO: "0" });

test("single sign-on lets in a verified, invited address, until it signs out everywhere", async () => {
  const [owner, guest] = [
    await newVisitor(site.browser, site.install.url),
    await newVisitor(site.browser, site.install.url),
  ];
  const person = { sub: "1", email: "guest@example.com", email_verified: true, name: "Test guest" };
  async function continueAs(claims) {
    provider.signInAs(claims);
    await guest.button("Continue with Test ID").click();
  }

  await guest.page.goto("/sign-in", { waitUntil: "networkidle" });
  await continueAs(person);
  await guest.sees("no account or open invitation");

  await owner.signIn(site.install.signIns.owner);
  const { link } = await owner.mutate("team.invite", { email: person.email, role: "viewer" });
  await guest.page.goto(link);
  await continueAs({ ...person, email_verified: false });
  await guest.sees("has not verified your email address");
  await guest.page.goto(link);
  await continueAs(person);
  await guest.heading("Home");

  const cookies = await guest.page.context().cookies();
  await guest.page.goto("/account");
  await guest.sees("You use single sign-on");
  await guest.button("Sign out everywhere").click();
  await guest.confirm("Sign out everywhere");
  await guest.heading("Sign in to Millrace");
  await guest.page.context().addCookies(cookies);
  expect((await guest.page.request.get("/api/trpc/account.me")).status()).toBe(401);

  await guest.page.goto("/sign-in", { waitUntil: "networkidle" });
  await continueAs(person);
  await guest.heading("Home");
});
