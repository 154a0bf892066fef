import { afterEach, expect, test } from "vitest";
import { sharedSite } from "./site";
import { newVisitor, PHONE } from "./visitor";

const site = sharedSite();
afterEach(() => Promise.all(site.browser.contexts().map((context) => context.close())));

async function signedIn(role: string, options = {}) {
  const visitor = await newVisitor(site.browser, site.install.url, options);
  await visitor.signIn(site.install.signIns[role]);
  const { page } = visitor;
  const canvas = page.getByRole("region", { name: "Canvas" });
  const card = (text: string | RegExp) => canvas.locator(".react-flow__node-step").filter({ hasText: text });
  const plus = (place: RegExp) =>
    canvas.getByRole("button", { name: /^(Add a step|Put it) after/ }).and(page.getByLabel(place));
  return {
    ...visitor,
    canvas,
    card,
    plus,
    field: (label: string) => page.getByLabel(label, { exact: true }),
    saved: () =>
      page
        .getByRole("status")
        .getByText(/^Saved/)
        .waitFor(),
    /** Waits for a line on the canvas, by the words that a screen reader has for it. */
    leads: (words: RegExp) => canvas.getByLabel(words).waitFor({ state: "attached" }),
    async add(place: RegExp, step: string) {
      await plus(place).click();
      await page
        .getByRole("dialog")
        .getByRole("button", { name: new RegExp(`^${step}`) })
        .click();
    },
    async pick(label: string, option: RegExp) {
      await page.getByRole("combobox", { name: label, exact: true }).click();
      await page.getByRole("listbox").getByRole("option", { name: option }).first().click();
      if (await page.getByRole("listbox").isVisible()) await page.keyboard.press("Escape");
    },
  };
}

const wait = (id: string, duration: number) => ({ id, type: "delay", config: { duration, unit: "days" } });

async function editingExample(options = {}) {
  const marketer = await signedIn("marketer", options);
  const nodes = [
    { id: "start", type: "purchase-trigger" },
    { id: "split", type: "switch", config: { value: "{{ order.currency }}", cases: ["EUR"] } },
    wait("two", 2),
    wait("three", 3),
  ];
  const edges = [
    { source: "start", target: "split" },
    { source: "split", exit: "EUR", target: "two" },
    { source: "two", target: "three" },
  ];
  const { id } = await marketer.mutate("flows.create", { name: "Example", definition: { nodes, edges } });
  await marketer.open(`/flows/${id}/edit`);
  await marketer.card("Wait 3 days").waitFor();
  return { ...marketer, id };
}

test("a marketer builds, tests and publishes a flow by clicking and typing, and sees a purchase arrive", async () => {
  const marketer = await signedIn("marketer");
  const { page, button, card, field, add, pick, sees, checkScreen } = marketer;
  await page.getByRole("navigation").getByRole("link", { name: "Flows" }).click();
  await button("New flow").click();
  await button(/^Blank flow/).click();
  await sees("What starts this flow?");
  await checkScreen();
  await field("Flow name").fill("Tea and VIP follow-up");
  await button(/^Purchase/).click();

  await add(/When someone buys/, "Product split");
  await pick("Categories", /^Tea/);
  await add(/on “Tea”/, "Delay");
  await card("Needs setting up").waitFor();
  await field("Length").fill("3");
  await field("Unit").selectOption({ label: "Days" });
  await field("Then until").fill("09:00");
  await add(/Wait 3 days, then until 9:00 their time/, "Send email");
  await field("Subject").fill("How to brew your tea");
  await field("Body").fill("Warm the pot first.");

  await add(/on “Anything else”/, "Segment split");
  await pick("Segment", /^VIP/);
  await add(/on “VIP”/, "Send email");
  await button("Close panel").click();
  await button(/^\d+ problems?$/).click();
  await checkScreen();
  await page
    .getByRole("dialog")
    .getByRole("button", { name: /Subject/ })
    .click();
  await field("Subject").fill("A thank-you for our VIPs");
  await field("Body").fill("Your next delivery is on us.");
  await sees("No problems");
  await checkScreen();

  await button("Test run").click();
  await pick("Products in the order", /sencha/i);
  await button("Run test").click();
  await card("How to brew your tea").getByLabel("Passed").waitFor();
  expect(await card("A thank-you for our VIPs").getByLabel("Passed").count()).toBe(0);
  await page.getByRole("region", { name: "Side panel" }).getByText(/09:00/).first().waitFor();
  await checkScreen();
  await button("Close panel").click();

  await button("Submit for approval").click();
  await marketer.confirm("Submit for approval");
  await sees("In review");
  const manager = await signedIn("manager");
  await manager.page
    .getByRole("navigation")
    .getByRole("link", { name: /^Approvals/ })
    .click();
  await manager.heading("Approvals");
  await manager.link(/Tea and VIP follow-up/).click();
  await manager.button("Approve").click();

  await card("When someone buys").getByText("0 entered").waitFor();
  await button("Send a test purchase").click();
  await page.getByRole("option", { name: /sencha/ }).waitFor({ state: "attached" });
  await page.getByRole("dialog").getByLabel("Product").selectOption("TEA-SENCHA");
  await marketer.confirm("Send purchase");
  await button("Send purchase").waitFor({ state: "detached" });
  await card("Wait 3 days").getByRole("button", { name: "1 waiting" }).waitFor();
  expect(await card("Are they in VIP?").textContent()).toContain("0 entered");
  await checkScreen();
  await button("1 waiting").click();
  await page.getByRole("dialog").getByRole("cell", { name: "Waiting" }).first().waitFor();
});

test("steps, joins and notes can be dragged, and are there after a reload", async () => {
  const { page, canvas, card, plus, leads, field, button, saved } = await editingExample();
  await card("Wait 3 days").dragTo(plus(/on “EUR”/));
  await leads(/^Wait 3 days: next leads to Wait 2 days/);
  await plus(/on “Anything else”/).dragTo(card("Wait 2 days"));
  await leads(/Anything else leads to Wait 2 days/);
  await button("Send email").dragTo(plus(/after “When someone buys”/));
  await leads(/^When someone buys: next leads to Send email/);

  await field("Search steps").fill("sticky");
  await button("Sticky note").dragTo(canvas, { targetPosition: { x: 60, y: 90 } });
  await field("Note").fill("Ask about samples");
  const note = button("Ask about samples");
  const place = () => canvas.locator(".react-flow__node-note").evaluate((element) => element.style.transform);
  await note.waitFor();
  const before = await place();
  await note.dragTo(canvas, { targetPosition: { x: 130, y: 400 }, steps: 5 });
  await saved();
  const after = await place();
  expect(after).not.toBe(before);
  await page.reload();
  await leads(/Anything else leads to Wait 2 days/);
  expect(await place()).toBe(after);
});

test("the keyboard adds, moves, duplicates, deletes and undoes, and an edge follows its renamed exit", async () => {
  const { page, card, plus, leads, button, sees } = await editingExample();
  const press = (key: string) => page.keyboard.press(key);
  const focused = (text: string) => card(text).locator(":focus").waitFor();
  await card("Wait 3 days").getByRole("button").focus();
  await press("ArrowUp");
  await focused("Wait 2 days");
  await press("m");
  await plus(/on “Anything else”/).press("Enter");
  await leads(/EUR leads to Wait 3 days/);

  await card("Wait 2 days").getByRole("button").press("Control+d");
  await leads(/^Wait 2 days: next leads to Wait 2 days/);
  await press("Control+z");
  await leads(/^Wait 2 days: next leads to the end/);
  await plus(/after “Wait 2 days”/).press("Enter");
  await button("Join an existing step").press("Enter");
  expect(await card("Branch on").getByRole("button").isDisabled()).toBe(true);
  await card("Wait 3 days").getByRole("button").press("Enter");
  await leads(/^Wait 2 days: next leads to Wait 3 days/);

  await card("Branch on").getByRole("button").press("Enter");
  await page.getByRole("group", { name: "Cases" }).getByRole("textbox").fill("GBP");
  await leads(/GBP leads to Wait 3 days/);
  await button("Error exit").press("Enter");
  await plus(/on “If it fails”/).press("Enter");
  await page.keyboard.type("notify");
  await press("Enter");
  await leads(/If it fails leads to Notify the team/);

  await card("Branch on").getByRole("button").press("Delete");
  await sees("Also deletes 2 steps");
  await button(/^Keep “GBP”/).press("Enter");
  await leads(/^When someone buys: next leads to Wait 3 days/);
  expect(await card("").count()).toBe(2);

  await press("/");
  await page.keyboard.type("delay");
  await press("Enter");
  await plus(/after “When someone buys”/)
    .and(page.locator(":focus"))
    .waitFor();
  await press("Enter");
  await leads(/^Delay: next leads to Wait 3 days/);
});

test("on a phone, edits outlast a lost connection and never overwrite another person's unasked", async () => {
  const { id, page, card, add, field, button, sees, saved, checkScreen } = await editingExample(PHONE);
  await checkScreen();
  await add(/after “When someone buys”/, "Send email");
  await field("Subject").waitFor();
  await checkScreen();
  await saved();

  await page.context().setOffline(true);
  await field("Flow name").fill("Renamed offline");
  await sees("Your latest changes are not saved");
  const warning = page.waitForEvent("dialog").then((dialog) => dialog.dismiss().then(() => dialog.message()));
  await page.getByRole("link", { name: "Back to the flow" }).click();
  expect(await warning).toContain("not saved");
  await page.context().setOffline(false);
  await saved();

  const manager = await signedIn("manager");
  await manager.mutate("flows.update", { id, name: "Theirs" });
  await button("Delete").click();
  await sees(/has saved this flow since you opened it/);
  await checkScreen();
  await button("Load theirs").click();
  await card("Send email").waitFor();
  expect(await field("Flow name").inputValue()).toBe("Theirs");

  await manager.mutate("flows.update", { id, name: "Theirs again" });
  await field("Flow name").fill("Mine");
  await button("Keep mine").click();
  await saved();
  await page.reload();
  expect(await field("Flow name").inputValue()).toBe("Mine");
});

test("a backtest counts past orders on the canvas, follows a journey, and reaches the manager's review", async () => {
  const { id, page, card, field, button, sees, mutate, checkScreen } = await editingExample();
  await button("Backtest").click();
  await field("Period").selectOption({ label: "All your history" });
  await button("Run backtest").click();
  await card("When someone buys")
    .getByText(/^[1-9][\d,]* would get here/)
    .waitFor();
  await card("Wait 2 days").getByText("Nobody gets here").waitFor();
  await sees("Nobody takes “EUR”");
  await page.getByRole("list", { name: "Sample journeys" }).getByRole("button").first().click();
  await card("Branch on").getByLabel("Passed").waitFor();
  await checkScreen();

  const { approvalId } = await mutate("flows.publish", { id });
  await card("Wait 3 days").getByRole("button").press("Delete");
  await sees("The draft has changed since this backtest");

  const manager = await signedIn("manager", PHONE);
  await manager.open(`/approvals/${approvalId}`);
  await manager.sees("Nobody takes “EUR”");
  await manager.sees(/predicts sends, not revenue/);
});
