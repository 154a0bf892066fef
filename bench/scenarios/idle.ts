import { setTimeout as sleep } from "node:timers/promises";
import { publish } from "../benchmark-flow";
import { type Rig, withRig } from "../rig";
import type { Scenario } from "../scenario";
import { seededId } from "../seed-contacts";

const FLOWS = 10;
const SETTLING_SECONDS = 45;
const IDLE_SECONDS = 30;

const WAITING_FLOW = {
  nodes: [
    { id: "start", type: "event-trigger", config: { event: "Signed Up" } },
    { id: "wait", type: "delay", config: { duration: 30, unit: "days" } },
  ],
  edges: [{ source: "start", target: "wait" }],
};

/** Makes one tenant with a run waiting in each of its flows, and copies its rows. */
async function seedTenants(rig: Rig, count: number): Promise<void> {
  const { sql, tenantId } = rig;
  for (let flow = 0; flow < FLOWS; flow++) await publish(rig, WAITING_FLOW);
  await rig.track("track", JSON.stringify({ event: "Signed Up", userId: "sleeper" }));
  while ((await sql.query("SELECT FROM runs")).rowCount !== FLOWS) await sleep(50);

  const copy = (table: string, column = "tenantId"): Promise<unknown> =>
    sql.query(
      `INSERT INTO ${table} SELECT copy.* FROM ${table} original, generate_series(2, $2::int) n,
         jsonb_populate_record(original, jsonb_build_object('${column}', ${seededId(4, "n")})) copy
       WHERE original."${column}" = $1`,
      [tenantId, count],
    );
  await sql.query("SET session_replication_role = replica");
  await copy("tenants", "id");
  for (const table of ["contacts", "flows", "flow_versions", "triggers", "runs"]) await copy(table);
  await sql.query("RESET session_replication_role");
  // With the database's triggers on again, this makes the sweep notice every tenant.
  await sql.query(`UPDATE runs SET "wakeAt" = "wakeAt" - interval '1 hour'`);
  await sql.query("VACUUM ANALYZE");
  await sql.query("CHECKPOINT");
}

export const idle: Scenario = {
  title: `Idle tenants, each with a waiting run in ${FLOWS} flows`,
  run: (share, options) =>
    withRig(options, async (rig) => {
      const tenants = Math.ceil(2_000 * share);
      await seedTenants(rig, tenants);
      await sleep(SETTLING_SECONDS * 1_000);
      const cpu = rig.meter.cpu();
      await sleep(IDLE_SECONDS * 1_000);
      const { app, postgres } = rig.meter.cpuSince(cpu);
      return { tenants, "CPU % of a core": ((app + postgres) * 100) / IDLE_SECONDS };
    }),
};
