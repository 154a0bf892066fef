import { afterEach, expect, test } from "vitest";
import { sharedSite } from "./site";
import { newVisitor } from "./visitor";

const site = sharedSite();
afterEach(() => Promise.all(site.browser.contexts().map((context) => context.close())));

const purchase = { id: "start", type: "purchase-trigger" };

/** Opens the builder on a chain of nodes, with the settings of the last one showing. */
async function editing(...nodes) {
  const visitor = await newVisitor(site.browser, site.install.url);
  const { page } = visitor;
  await visitor.signIn(site.install.signIns.marketer);
  const edges = nodes
    .slice(1)
    .map(({ id }, index) => ({ source: nodes[index].id, target: id, exit: nodes[index].exit }));
  const { id } = await visitor.mutate("flows.create", { name: "Settings", definition: { nodes, edges } });
  await visitor.open(`/flows/${id}/edit?node=${nodes.at(-1).id}`);
  const box = (name: string) => page.getByRole("combobox", { name, exact: true }).last();

  async function draft() {
    const headers = { "x-millrace-tenant": page.url().split("/")[4] };
    const response = await page.request.get("/api/trpc/flows.get", {
      headers,
      params: { input: JSON.stringify({ id }) },
    });
    return (await response.json()).result.data.definition;
  }

  return {
    ...visitor,
    box,
    saved: (read) => expect.poll(async () => read(await draft()), { timeout: 30_000 }),
    async pick(name: string, search: string, option: RegExp) {
      await box(name).click();
      await box("Search").fill(search);
      await page.getByRole("listbox").getByRole("option", { name: option }).first().click();
    },
    async addCondition(button: string, kind: string) {
      await visitor.button(button).last().click();
      await page.getByRole("menuitem", { name: kind }).click();
    },
  };
}

test("products come from the catalogue or are typed, and each branch gets an id that nobody sees", async () => {
  const { page, button, box, pick, saved, checkScreen } = await editing(purchase, {
    id: "split",
    type: "product-split",
  });
  await pick("Products", "sencha", /TEA-SENCHA/);
  await box("Search").fill("NEW-1");
  await page.getByRole("option", { name: /Use “NEW-1”/ }).waitFor();
  await checkScreen();
  await page.keyboard.press("Enter");
  await page.keyboard.press("Escape");
  await button("Add to Branches").click();
  await pick("Categories", "Gifts", /Gifts/);
  await saved(({ nodes }) => nodes[1].config.branches).toEqual([
    { id: expect.any(String), skus: ["TEA-SENCHA", "NEW-1"] },
    { id: expect.any(String), categories: ["Gifts"] },
  ]);
  await saved(({ nodes }) => new Set(nodes[1].config.branches.map(({ id }) => id)).size).toBe(2);
  await page.getByText("Gifts", { exact: true }).nth(1).waitFor();
  expect(await page.getByText(/exit-/i).count()).toBe(0);
  expect(await page.getByLabel("Id", { exact: true }).count()).toBe(0);
});

test("a nested rule keeps the types of its values", async () => {
  const { page, box, pick, addCondition, saved, sees, checkScreen } = await editing(purchase, {
    id: "if",
    type: "if-else",
  });
  await addCondition("Add condition", "The starting order");
  await sees("Give a value to compare with.");
  await page.getByLabel("Value", { exact: true }).fill("49.5");
  await addCondition("Add condition", "A group of conditions");
  await box("How conditions combine").selectOption("none");
  await addCondition("Add to group", "Field or attribute");
  await pick("Attribute", "postcode", /postcode/);
  await page.getByLabel("Value", { exact: true }).last().fill("01234");
  await addCondition("Add to group", "Field or attribute");
  await pick("Attribute", "staff", /staff/);
  await box("Compare as").selectOption("boolean");
  const excluded = [
    { field: "attributes.postcode", op: "eq", value: "01234" },
    { field: "attributes.staff", op: "eq", value: true },
  ];
  await saved(({ nodes }) => nodes[1].config.rule).toEqual({
    all: [{ field: "order.total", op: "gte", value: 49.5 }, { not: { any: excluded } }],
  });
  await checkScreen();
});

test("a schedule is chosen in words, for a segment made on the spot", async () => {
  const { page, button, box, addCondition, saved, checkScreen } = await editing({
    id: "start",
    type: "schedule-trigger",
  });
  await box("How often").selectOption("week");
  await button("Fri").click();
  await expect
    .poll(() =>
      page
        .getByRole("list", { name: "Next times" })
        .getByText(/^(Mon|Fri).*09:00$/)
        .count(),
    )
    .toBe(3);
  await button("New segment").click();
  await page.getByLabel("Name", { exact: true }).fill("Regulars");
  await addCondition("Add condition", "What they have bought");
  expect(await box("Period").textContent()).not.toContain("Since entering");
  await checkScreen();
  await button("Create segment").click();
  await box("For each contact in").getByText("Regulars").waitFor();
  await saved(({ nodes }) => nodes[0].config).toEqual({ cron: "0 9 * * 1,5", segmentId: expect.any(String) });
});

test("a variable goes in at the cursor with a fallback, and the step is tested", async () => {
  const mail = { id: "mail", type: "send-email", config: { body: "Thank you." } };
  const { page, button, sees, saved, checkScreen } = await editing(purchase, mail);
  await sees("is needed, or choose a template");
  await page.getByLabel("Subject", { exact: true }).fill("Hi !");
  await page.keyboard.press("ArrowLeft");
  await button("Insert a variable in Subject").click();
  await page.getByRole("option", { name: /First name/ }).click();
  await button("Insert").click();
  await saved(({ nodes }) => nodes[1].config.subject).toBe('Hi {{ contact.firstName | default: "there" }}!');
  await button("Test this step").click();
  await sees("Hi Sample!");

  await page.locator("summary", { hasText: "If it fails" }).click();
  await page.getByLabel("Attempts", { exact: true }).fill("99");
  await sees("Give a whole number from 1 to 20.");
  await page.getByLabel("Attempts", { exact: true }).fill("5");
  await saved(({ nodes }) => nodes[1].retry).toEqual({ attempts: 5 });
  await checkScreen();
});

test("flow settings are saved, and a test run follows a changed assumption", async () => {
  const { button, box, pick, sees, saved, checkScreen } = await editing(
    purchase,
    { id: "ask", type: "approval", config: { title: "Send it?" }, exit: "approved" },
    { id: "mail", type: "send-email", config: { subject: "Order {{ order.id }}", body: "Thank you." } },
  );
  await button("Flow settings").click();
  await box("Re-entry").selectOption({ label: "After a period" });
  await button("Has bought since entering").click();
  await pick("Goal", "Order", /^Order Completed/);
  await checkScreen();
  await button("Done").click();
  await saved(({ nodes, settings }) => ({ ...nodes[0].config, ...settings })).toEqual({
    reentry: "after-period",
    reentryPeriod: { duration: 30, unit: "days" },
    exitRule: { orders: { sinceEntering: true }, measure: "count", op: "gte", value: 1 },
    goal: { event: "Order Completed", withinDays: 7 },
  });

  await button("Test run").click();
  await button("Run test").click();
  await sees("Order SAMPLE-1001");
  await checkScreen();
  await box("Assume").selectOption("rejected");
  await button("View email").waitFor({ state: "detached" });
});
