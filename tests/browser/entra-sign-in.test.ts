import { afterAll, test } from "vitest";
import { startOidcStandIn } from "../support/oidc-stand-in";
import { sharedSite } from "./site";
import { newVisitor } from "./visitor";

const provider = await startOidcStandIn({ advertisesPkce: false });
afterAll(provider.close);
const site = sharedSite({ ...provider.env, OIDC_TRUST_ISSUER: "1", MILLRACE_DEMO: "0" });

test("a trusted issuer that answers as Microsoft Entra does signs in, unless it doubts the address itself", async () => {
  const visitor = await newVisitor(site.browser, site.install.url);
  const { email } = site.install.signIns.owner;
  async function continueAs(claims) {
    provider.signInAs({ sub: "1", ...claims });
    await visitor.page.goto("/sign-in", { waitUntil: "networkidle" });
    await visitor.button("Continue with Test ID").click();
  }

  await continueAs({ inToken: { preferred_username: email } });
  await visitor.sees("gave no email address");
  await continueAs({ email, inToken: { xms_edov: false } });
  await visitor.sees("has not verified your email address");
  await continueAs({ email, email_verified: false });
  await visitor.sees("has not verified your email address");
  await continueAs({ email });
  await visitor.heading("Home");
});
