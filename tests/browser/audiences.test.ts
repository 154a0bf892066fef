import { readFileSync } from "node:fs";
import { afterEach, expect, test } from "vitest";
import { sharedSite } from "./site";
import { newVisitor } from "./visitor";

const site = sharedSite();
afterEach(() => Promise.all(site.browser.contexts().map((context) => context.close())));

async function signedIn(role = "marketer") {
  const visitor = await newVisitor(site.browser, site.install.url);
  const { page } = visitor;
  await visitor.signIn(site.install.signIns[role]);
  const box = (name: string) => page.getByRole("combobox", { name, exact: true }).last();
  return {
    ...visitor,
    box,
    async pick(name: string, search: string) {
      await box(name).click();
      await box("Search").fill(search);
      await page.getByRole("listbox").getByRole("option", { name: search }).first().click();
    },
    async add(kind: string) {
      await visitor.button("Add condition").click();
      await page.getByRole("menuitem", { name: kind }).click();
    },
    async upload(kind: string, lines: string[]) {
      await visitor.open(`/imports?kind=${kind}`);
      const file = { name: `${kind}.csv`, mimeType: "text/csv", buffer: Buffer.from(lines.join("\n")) };
      await page.getByLabel("Choose a file").setInputFiles(file);
      await visitor.heading(file.name);
    },
  };
}

test("a file of contacts is corrected and imported, becomes a segment, and gets a campaign", async () => {
  const { page, button, link, heading, sees, box, pick, add, upload, confirm, checkScreen } = await signedIn();
  await upload("contacts", ["Email,Known as", "ada@example.org,Ada", "bo@example.org,Bo", "not-an-address,Cy"]);
  await box("Import “Known as” as").selectOption({ label: "First name" });
  await page.getByRole("cell", { name: "Ada", exact: true }).waitFor();
  await pick("Tag everyone in the file", "fair");
  await checkScreen();
  await button("Import contacts").click();
  await sees("The import is done");
  const [download] = await Promise.all([page.waitForEvent("download"), button("Download refused rows").click()]);
  expect(readFileSync(await download.path(), "utf8")).toContain("not-an-address");

  await page.getByRole("link", { name: "Segments" }).click();
  await link("New segment").click();
  await page.getByLabel("Name").fill("Met at the fair");
  await add("Tags");
  await pick("Tag", "fair");
  await sees(/^2 contacts match/);
  await add("Contact details");
  await box("Detail").selectOption("createdAt");
  await box("Comparison").selectOption("olderThanDays");
  await sees(/^0 contacts match/);
  await box("How conditions combine").selectOption("any");
  await sees(/^2 contacts match/);
  await add("A group of conditions");
  await button("Create segment").click();
  await page.getByRole("alert").getByText("Finish each condition and group.").waitFor();
  await button("Remove group").click();
  await sees("ada@example.org");
  await checkScreen();
  await button("Create segment").click();
  await heading("Met at the fair");
  await page.getByRole("region", { name: "Members" }).getByText("bo@example.org").waitFor();

  await link("Send a campaign").click();
  await page.getByLabel("Name").fill("Thanks");
  await button("New template").click();
  await page.getByLabel("Template name").fill("Thank you");
  await page.getByLabel("Subject").fill("Good to meet you");
  await page.getByLabel("Message").fill("Hello {{ contact.firstName }}");
  await confirm("Save template");
  await button("Preview").waitFor();
  await button("At a set time").click();
  await page.getByLabel("Date and time").fill("2099-07-01T09:00");
  await button("Review and send").click();
  await sees("Send “Thanks” to 2 contacts?");
  await sees("Wed 1 Jul 2099, 09:00");
  await confirm("Schedule campaign");
  await heading("Thanks");
});

test("orders whose day and month cannot be told apart wait for an answer", async () => {
  const { page, button, sees, upload } = await signedIn();
  await upload("orders", ["Order ID,Email,Date,Total", "A1,di@example.org,03/04/2020,12.50"]);
  await page.getByRole("radio").first().waitFor();
  expect(await button("Import orders").isDisabled()).toBe(true);
  await page.getByLabel("Month first").check();
  await page.getByRole("cell", { name: "4 Mar 2020" }).waitFor();
  await button("Import orders").click();
  await sees("The import is done");
});

test("editing a segment that starts a live flow offers, unticked, to start it", async () => {
  const { page, button, heading, mutate, open, link, confirm, sees } = await signedIn();
  await open("/segments");
  await button("Add Lapsed customers").click();
  await link("Lapsed customers").click();
  await heading("Lapsed customers");
  const segmentId = page.url().split("/").at(-1);
  const nodes = [
    { id: "start", type: "segment-trigger", config: { segmentId, change: "entered" } },
    { id: "wait", type: "delay", config: { duration: 1, unit: "days" } },
  ];
  const definition = { nodes, edges: [{ source: "start", target: "wait" }] };
  const { approvalId } = await mutate("flows.publish", await mutate("flows.create", { name: "Win back", definition }));
  await (await signedIn("manager")).mutate("approvals.decide", { id: approvalId, approved: true });
  await link("Edit").click();
  const choice = page.getByRole("checkbox", { name: /This segment starts “Win back”/ });
  expect(await choice.isChecked()).toBe(false);
  await page.getByLabel("Days").fill("60");
  await choice.check();
  const [request] = await Promise.all([page.waitForRequest(/segments\.update/), button("Save changes").click()]);
  expect(request.postDataJSON()).toMatchObject({ startFlows: true, rule: { all: [{ value: 60 }] } });
  await button("Delete").click();
  await confirm("Delete segment");
  await sees("It is used by “Win back”.");
});

test("a campaign's time and the refund setting show in what is to be published", async () => {
  const { page, button, mutate, open, sees } = await signedIn();
  const { id: segmentId } = await mutate("segments.create", { name: "Everyone", rule: { all: [] } });
  const nodes = [
    { id: "start", type: "campaign-trigger", config: { segmentId, sendAt: "2099-01-01T14:00:00Z" } },
    { id: "wait", type: "delay", config: { duration: 1, unit: "days" } },
  ];
  const definition = { nodes, edges: [{ source: "start", target: "wait" }] };
  const { id } = await mutate("flows.create", { name: "Summer", definition });
  const { approvalId } = await mutate("flows.publish", { id });
  await (await signedIn("manager")).mutate("approvals.decide", { id: approvalId, approved: true });
  await open(`/flows/${id}/edit?node=start`);
  const when = page.getByLabel("When", { exact: true });
  expect(await when.inputValue()).toBe("2099-01-01T09:00");
  await when.fill("2099-07-01T10:30");
  await button("Flow settings").click();
  await page.getByRole("switch", { name: "Keep going after a refund" }).click();
  await button("Done").click();
  await button("Submit for approval").click();
  await sees("Wed 1 Jul 2099, 10:30 (UTC-04:00)");
  await sees("The run keeps going");
});
