import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { chain, email, node, onPurchase } from "../support/flows";
import { newDataDir, startInstall } from "../support/install";
import { createTenant, purchase } from "../support/tenant";
import { ADMIN_TOKEN } from "../support/test-app";

const [outside, dataDir] = [newDataDir(), newDataDir()];
afterAll(() => [outside, dataDir].forEach((folder) => fs.rmSync(folder, { recursive: true, force: true })));

const run = async (command, args, cwd = outside) =>
  (
    await promisify(execFile)(command, args, { cwd }).catch((error) =>
      Promise.reject(new Error(error.stdout + error.stderr)),
    )
  ).stdout;

async function pack(folder) {
  const [{ filename }] = JSON.parse(await run("npm", ["pack", "--json", "--pack-destination", outside], folder));
  return path.join(outside, filename);
}

test("the packed example, installed outside the checkout, is run by a purchase; a stray rejection stops nothing", async () => {
  const tarball = await pack("examples/loyalty-points");
  await run("npm", ["install", "--offline", "--no-audit", "--prefix", path.join(dataDir, "extensions"), tarball]);
  const careless = path.join(dataDir, "careless.mjs");
  fs.writeFileSync(
    careless,
    `import { defineNode, z } from "millrace/sdk";
    const execute = () => void Promise.reject(new Error("Stray"));
    const about = { label: "Step", description: "", category: "action", icon: "bug", summary: () => "" };
    export default { name: "careless", nodes: [defineNode({ ...about, type: "careless:step", settings: z.object({}), execute })] };`,
  );
  const install = await startInstall({
    args: ["start", "--no-pages"],
    dataDir,
    env: {
      MILLRACE_DEMO: "0",
      MILLRACE_ADMIN_TOKEN: ADMIN_TOKEN,
      MILLRACE_EXTENSIONS: `millrace-example-loyalty-points,${careless}`,
    },
  });
  onTestFinished(() => install.stop());

  const shop = await createTenant(install);
  const points = node("points", "acme:loyalty-points", { pointsPerUnit: 100 });
  await shop.publish(
    chain(onPurchase(), node("stray", "careless:step"), points, { awarded: email("mail", "{{ points }} points") }),
  );
  await shop.send(purchase("a", { total: 0.29 }));
  await expect.poll(() => shop.subjects()).toEqual(["29 points"]);
  expect((await shop.list("/events")).map(({ name }) => name)).toContain("Points Awarded");
  await install.waitForOutput(/nothing handled it/);
});

test("the packed kit's types stand alone and check settings and exits, and its JavaScript runs", async () => {
  const tarball = await pack(".");
  const kit = path.join(outside, "node_modules", "millrace");
  fs.mkdirSync(kit, { recursive: true });
  await run("tar", ["xzf", tarball, "--strip-components=1", "-C", kit]);
  fs.symlinkSync(path.resolve("node_modules"), path.join(kit, "node_modules"));
  fs.copyFileSync("examples/loyalty-points/index.js", path.join(outside, "example.mjs"));
  fs.writeFileSync(
    path.join(outside, "author.mjs"),
    `import { createTestContext, flowBuilder, nodes } from "millrace/sdk";
    import { loyaltyPoints } from "./example.mjs";
    const flow = flowBuilder();
    const wait = flow.add("wait", nodes.delay, { duration: "{{ points }}", unit: "days" });
    const points = flow.add("points", loyaltyPoints, { pointsPerUnit: 2 });
    flow.add("start", nodes.purchaseTrigger, {}).to(points).on("awarded", wait);
    export function mistakes() {
      // @ts-expect-error
      flow.add("a", nodes.delay, { duration: 1, unit: "fortnights" });
      // @ts-expect-error
      flow.add("b", loyaltyPoints, { pointsPerUnit: "two" });
      // @ts-expect-error
      points.on("rewarded", wait);
      // @ts-expect-error
      points.to(wait);
      // @ts-expect-error
      wait.on("true", points);
    }
    const context = createTestContext({ order: { total: 5 }, http: { status: 429 } });
    const { error } = await context.run(loyaltyPoints, { url: "https://example.com/points" });
    console.log(flow.build().edges.length, error?.code);`,
  );
  const options = "--noEmit --strict --allowJs --checkJs --module nodenext --target es2023".split(" ");
  await run(process.execPath, [path.resolve("node_modules/typescript/bin/tsc"), ...options, "author.mjs"]);
  expect(await run(process.execPath, ["author.mjs"])).toBe("2 RATE_LIMITED\n");
});
