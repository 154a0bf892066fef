import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { sharedSite } from "./site";
import { newVisitor } from "./visitor";

const site = sharedSite();

test("an import asks for the encoding and for what it does not understand, then says who can be emailed", async () => {
  const { page, signIn, open, button, heading, sees, checkScreen } = await newVisitor(site.browser, site.install.url);
  await signIn(site.install.signIns.marketer);
  const lines = [
    "Email,First name,Consent",
    "hana@example.org,花子,たぶん",
    ...Array(1_000).fill("ken@example.org,健,yes"),
    "yui@example.org,結衣,解除",
  ];
  const buffer = iconv.encode(lines.join("\r\n"), "shift_jis");
  await open("/imports");
  await page.getByLabel("Choose a file").setInputFiles({ name: "members.csv", mimeType: "text/csv", buffer });
  await page.getByLabel("Japanese: 花子").check();
  await checkScreen();
  await button("Continue").click();
  await heading("members.csv");

  const answer = (value: string, label: string) =>
    page.getByRole("group", { name: value }).getByLabel(label, { exact: true });
  await answer("たぶん", "They have not agreed").waitFor();
  expect(await button("Import contacts").isDisabled()).toBe(true);
  await answer("たぶん", "They have not agreed").check();
  await button("Import contacts").click();

  await sees(/Rows further down the file need an answer too/);
  expect(await answer("たぶん", "They have not agreed").isChecked()).toBe(true);
  await checkScreen();
  await answer("解除", "They opted out").check();
  await button("Import contacts").click();
  await sees("1 of 3 contacts can get marketing email");
  await page.getByRole("row", { name: "Has not agreed to marketing email 1" }).waitFor();
  await page.getByRole("row", { name: "Unsubscribed 1" }).waitFor();
  await checkScreen();
});
