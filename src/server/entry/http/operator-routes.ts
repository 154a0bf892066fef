import { Hono } from "hono";
import { type App, RequestError } from "@/server/platform";
import { pingDatabase } from "@/server/platform/for-entry";
import { sameSecret } from "@/server/tenancy";
import { bearerToken } from "@/server/tenancy/for-entry";
import { bufferedRequest } from "./read-body";
import { reportMetrics } from "./report-metrics";

/** What load balancers, Prometheus and Inngest call. */
export function operatorRoutes(app: App): Hono {
  return new Hono()
    .get("/health", async (c) => {
      await pingDatabase(app);
      const { driver } = app.config;
      const problems = (await app.driver?.problems?.()) ?? [];
      // Still a 200: events are accepted and wait, so a load balancer must keep sending them.
      return c.json(problems.length > 0 ? { status: "degraded", driver, problems } : { status: "ok", driver });
    })
    .get("/metrics", async (c) => {
      const { metricsToken } = app.config;
      if (!metricsToken)
        throw new RequestError("NOT_FOUND", "Metrics are off. Set MILLRACE_METRICS_TOKEN to turn them on.");
      if (!sameSecret(bearerToken(c.req.raw.headers) ?? "", metricsToken))
        throw new RequestError("UNAUTHORIZED", "Send the metrics token as a bearer token.");
      return c.body(await reportMetrics(app), 200, { "content-type": app.metrics.registry.contentType });
    })
    .on(["GET", "POST", "PUT"], "/inngest", async (c) => {
      if (!app.driver?.handleRequest)
        throw new RequestError("NOT_FOUND", "This instance does not run Inngest functions.");
      return app.driver.handleRequest(await bufferedRequest(c.req.raw));
    });
}
