import { AggregatorRegistry, Gauge, Registry } from "prom-client";
import { type App, findDueWork, JOB_NAMES } from "@/server/platform";
import { measureBacklog } from "../cross-tenant/backlog";

/** This process's counters, and gauges read from the database, which are the same from every instance. */
export async function reportMetrics(app: App): Promise<string> {
  const registry = new Registry();
  const gauge = (name: string, help: string, labelNames: string[] = []): Gauge =>
    new Gauge({ name: `millrace_${name}`, help, labelNames, registers: [registry] });
  const now = app.clock.now();
  const [backlog, due] = await Promise.all([measureBacklog(app), findDueWork(app, now)]);

  gauge("events_pending", "Events that have not yet taken effect.").set(backlog?.pendingEvents ?? 0);
  gauge("runs_failed", "Failed runs that nobody has retried or cancelled.").set(backlog?.failedRuns ?? 0);
  const outbox = gauge("outbox_messages", "Messages that are not settled, by status.", ["status"]);
  outbox.set({ status: "queued" }, backlog?.queuedMessages ?? 0);
  outbox.set({ status: "held" }, backlog?.heldMessages ?? 0);
  outbox.set({ status: "unknown" }, backlog?.unknownMessages ?? 0);
  const overdue = gauge("overdue_seconds", "How long each job's oldest due work has waited.", ["job"]);
  for (const job of JOB_NAMES)
    overdue.set({ job }, (now.getTime() - (due.find((work) => work.job === job)?.dueAt ?? now).getTime()) / 1_000);

  const threads = [await app.metrics.registry.getMetricsAsJSON(), ...((await app.driver?.collectMetrics?.()) ?? [])];
  return `${await AggregatorRegistry.aggregate(threads).metrics()}\n${await registry.metrics()}`;
}
