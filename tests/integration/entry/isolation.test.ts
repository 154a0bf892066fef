import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { appRouter } from "@/server/entry/api/router";
import { inTenant } from "@/server/platform/db/tenant-scope";
import { ROLES } from "@/server/tenancy/auth/actor";
import { addMember, callProcedure } from "../../support/members";
import { populatedTenant, sampleInput } from "../../support/populated-tenant";
import { sharedApp } from "../../support/shared-app";
import { snapshot } from "../../support/snapshot";
import { query } from "../../support/sql";
import { createTenant } from "../../support/tenant";

const server = sharedApp({ allowedPrivateHosts: ["127.0.0.1"] });
const procedures = Object.entries(appRouter._def.procedures).map(([path, { _def }]) => ({
  path,
  type: _def.type,
  access: _def.meta?.access,
  takesId: _def.inputs.some((input) => input.shape?.id),
}));
const tenantProcedures = procedures.filter(({ access }) => ROLES.includes(access));

test("every procedure says who may call it", () => {
  expect(procedures.filter(({ access }) => !access)).toEqual([]);
  expect(tenantProcedures.filter(({ type, access }) => type === "mutation" && access === "viewer")).toEqual([]);
});

test.each(procedures.filter(({ access }) => access !== "public"))(
  "$path refuses someone who is not signed in",
  async ({ type, path }) => {
    expect((await callProcedure(server.url, {}, type, path)).status).toBe(401);
  },
);

async function setUp() {
  const { shop, ids } = await populatedTenant(server);
  const stranger = await addMember(server, (await createTenant(server)).id, "owner");
  const members = {};
  for (const role of ROLES) members[role] = await addMember(server, shop.id, role);
  return { shop, ids, stranger, members, restore: await snapshot(server.app) };
}
let setting;

describe.each(tenantProcedures)("$path", ({ path, type, access, takesId }) => {
  test(`serves a ${access}, but not a lower role or another tenant's owner`, async () => {
    const { shop, ids, stranger, members, restore } = await (setting ??= setUp());
    if (type === "mutation") onTestFinished(restore);
    const input = sampleInput(path, ids);
    expect((await stranger.call(type, path, input, shop.id)).status).toBe(404);

    // From inside their own tenant, the stranger's use of our ids must find nothing.
    const answer = await stranger.call(type, path, input);
    const ours = Object.values(ids);
    expect(ours.filter((id) => JSON.stringify(answer.data ?? "").includes(id))).toEqual([]);
    if (takesId) expect(answer.status).toBe(404);

    const lower = ROLES[ROLES.indexOf(access) - 1];
    if (lower) expect((await members[lower].call(type, path, input)).status).toBe(403);

    const { status, error } = await members[access].call(type, path, input);
    expect({ status, error }).toEqual({ status: 200, error: undefined });
  });
});

test("the admin routes take the admin token alone, and REST a secret key alone", async () => {
  const shop = await createTenant(server);
  expect((await shop.request("POST", "/admin/tenants", { name: "Mine" })).status).toBe(401);
  expect(
    (await fetch(`${server.url}/api/v1/flows`, { headers: { authorization: `Bearer ${shop.writeKey}` } })).status,
  ).toBe(401);
  expect(JSON.stringify(await query(server.databaseUrl, "SELECT * FROM keys"))).not.toContain(shop.apiKey);
});

describe("row security", () => {
  let tables;
  beforeAll(async () => {
    await populatedTenant(server);
    tables = await query(
      server.databaseUrl,
      `SELECT relname AS name, relrowsecurity AS secured, has_table_privilege('millrace_app', oid, 'SELECT, INSERT, UPDATE, DELETE') AS granted,
         relname = 'tenants' OR EXISTS (SELECT FROM pg_attribute WHERE attrelid = c.oid AND attname = 'tenantId') AS "ofTenant"
       FROM pg_class c WHERE relkind = 'r' AND relnamespace = 'public'::regnamespace`,
    );
  });

  test("guards every tenant table, and the app's role cannot touch any other", () => {
    expect(
      tables
        .filter(({ ofTenant }) => !ofTenant)
        .map(({ name }) => name)
        .sort(),
    ).toEqual(["_prisma_migrations", "rate_limits", "users"]);
    expect(tables.filter(({ ofTenant, secured, granted }) => (ofTenant ? !secured : granted))).toEqual([]);
  });

  test("shows nothing to an unscoped query, and nothing of ours to another tenant", async () => {
    const other = await createTenant(server);
    for (const { name } of tables.filter(({ ofTenant }) => ofTenant)) {
      const all = `SELECT count(*)::int FROM ${name} WHERE "${name === "tenants" ? "id" : "tenantId"}" <> '${other.id}'`;
      expect(
        (await query(server.databaseUrl, all))[0].count,
        `${name} needs rows for this to prove anything`,
      ).toBeGreaterThan(0);
      expect(await server.app.db.scoped.$queryRawUnsafe(all), name).toEqual([{ count: 0 }]);
      expect(await inTenant(server.app, other.id, ({ tx }) => tx.$queryRawUnsafe(all)), name).toEqual([{ count: 0 }]);
    }
  });

  test("stops writing into another tenant, and foreign keys cannot point at one", async () => {
    const [ours, theirs] = [await createTenant(server), await createTenant(server)];
    const write = inTenant(server.app, ours.id, ({ tx, now }) =>
      tx.template.create({ data: { tenantId: theirs.id, name: "Planted", createdAt: now } }),
    );
    await expect(write).rejects.toThrow("row-level security");
    const keys = await query(
      server.databaseUrl,
      `SELECT pg_get_constraintdef(oid) AS definition FROM pg_constraint WHERE contype = 'f' AND confrelid <> 'users'::regclass`,
    );
    expect(keys.filter(({ definition }) => !definition.startsWith('FOREIGN KEY ("tenantId"'))).toEqual([]);
  });
});
