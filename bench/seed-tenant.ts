import { setTimeout as sleep } from "node:timers/promises";
import { publishBenchmarkFlow } from "./benchmark-flow";
import { seededPurchases } from "./purchases";
import type { Rig } from "./rig";
import { seedActivity, seedCustomers, seedLines, seedOrders, type Sizes } from "./seed-history";
import { BATCHED, sendPurchases } from "./send-purchases";

/** Each segment has its rule and the equivalent SQL condition on `contacts`. */
export const SEGMENTS = {
  gold: { rule: { field: "attributes.tier", op: "eq", value: "gold" }, sql: `attributes ->> 'tier' = 'gold'` },
  loyal: {
    rule: { orders: {}, measure: "count", op: "gte", value: 10 },
    sql: `id IN (SELECT "contactId" FROM orders WHERE NOT cancelled GROUP BY 1 HAVING count(*) >= 10)`,
  },
  press: { rule: { field: "tags", op: "contains", value: "press" }, sql: `'press' = ANY(tags)` },
};

export interface Seeded extends Sizes {
  flowId: string;
  segmentIds: Record<string, string>;
}

/** Drops indexes during `work` and then rebuilds them, which speeds up bulk inserts. Constraint indexes are kept. */
async function withoutIndexes({ sql }: Rig, work: () => Promise<void>): Promise<void> {
  const { rows } = await sql.query<{ name: string; definition: string }>(
    `SELECT indexname AS name, indexdef AS definition FROM pg_indexes
     WHERE tablename IN ('contacts', 'search_texts', 'orders', 'segment_members')
       AND indexname NOT IN (SELECT conname FROM pg_constraint)`,
  );
  for (const { name } of rows) await sql.query(`DROP INDEX "${name}"`);
  await work();
  for (const { definition } of rows) await sql.query(definition);
}

/** A flow, segments and one purchase made through the app, and two years of history written straight to the database. */
export async function seedTenant(rig: Rig, sizes: Sizes): Promise<Seeded> {
  const { sql, api } = rig;
  const flowId = await publishBenchmarkFlow(rig);
  await sendPurchases(rig, seededPurchases(1, "model"), BATCHED);
  const [model] = (await sql.query<{ id: string }>("SELECT id FROM runs")).rows;
  const segmentIds: Record<string, string> = {};
  for (const [name, { rule }] of Object.entries(SEGMENTS))
    segmentIds[name] = (await api("POST", "/segments", { name, rule })).id;
  while ((await sql.query("SELECT FROM segments WHERE settling")).rowCount) await sleep(100);

  await sql.query(
    "SET session_replication_role = replica; SET work_mem = '256MB'; SET maintenance_work_mem = '512MB'; SET jit = off",
  );
  await sql.query("DELETE FROM products");
  await withoutIndexes(rig, async () => {
    await seedCustomers(rig, sizes);
    await seedOrders(rig, sizes);
    await seedLines(rig, sizes);
    await sql.query("ANALYZE contacts, orders");
    for (const [name, segment] of Object.entries(SEGMENTS))
      await sql.query(
        `INSERT INTO segment_members SELECT "tenantId", $1, id FROM contacts WHERE ${segment.sql} ORDER BY id`,
        [segmentIds[name]],
      );
  });
  await seedActivity(rig, sizes, model?.id ?? "");
  for (const statement of ["CALL recount_tallies()", "VACUUM ANALYZE", "RESET session_replication_role", "CHECKPOINT"])
    await sql.query(statement);
  return { ...sizes, flowId, segmentIds };
}
