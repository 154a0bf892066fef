import { z } from "zod";
import type { App } from "@/server/platform";

export const platformProblemSchema = z.object({ reason: z.string(), since: z.date(), tenantIds: z.array(z.string()) });

/** Why the platform's account refuses to send, and whose mail that holds. */
export function listPlatformProblems(app: App): Promise<z.infer<typeof platformProblemSchema>[]> {
  return app.db.unscoped.$queryRaw`
    SELECT reason, min(since) AS since, array_agg("tenantId"::text) AS "tenantIds" FROM channel_problems
    WHERE "isPlatform" AND kind = 'account' GROUP BY reason ORDER BY since`;
}
