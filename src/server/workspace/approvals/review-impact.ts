import { compileProgram } from "@/flow/interpreter/program";
import type { Rule } from "@/flow/rules/rule";
import { UNIT_MS } from "@/flow/time";
import { previewRule } from "@/server/audience";
import { definitionOf, inspectDefinition } from "@/server/engine";
import { RequestError } from "@/server/platform";
import type { FlowVersion, TenantScope } from "@/server/platform/db";
import { findReview } from "./review-thread";

const RECENT_DAYS = 30;

interface Audience {
  summary: string;
  /** Null if the audience cannot be counted in advance. */
  reach: { count: number; mailable: number } | null;
}

interface Impact {
  audiences: Audience[];
  /** `midFlow` counts unfinished runs, and `lately` those that began in the last 30 days. */
  flows: { id: string; name: string; midFlow: number; lately: number }[];
}

async function countAudience(scope: TenantScope, rule: Rule | undefined): Promise<Audience["reach"]> {
  try {
    return rule ? await previewRule(scope, { rule }) : null;
  } catch (error) {
    // A rule about the triggering order or event cannot be counted in advance.
    if (error instanceof RequestError) return null;
    throw error;
  }
}

async function audiencesOf(scope: TenantScope, version: FlowVersion): Promise<Audience[]> {
  const { definition, cards } = await inspectDefinition(scope, definitionOf(scope, version));
  const audiences: Audience[] = [];
  for (const { nodeId, spec } of compileProgram(definition, scope.app.nodes).triggers)
    audiences.push({
      summary: cards.find(({ id }) => id === nodeId)?.summary ?? "A trigger",
      reach: await countAudience(scope, "audience" in spec ? spec.audience : undefined),
    });
  return audiences;
}

/** The audiences and flows that approving would affect, as of now. */
export async function getImpact(scope: TenantScope, { id }: { id: string }): Promise<Impact> {
  const { kind, flowId, flowVersion, templateVersion } = await findReview(scope, id);
  if (kind === "coupon") return { audiences: [], flows: [] };
  const since = new Date(scope.now.getTime() - RECENT_DAYS * UNIT_MS.days);
  // A template request matches the versions that contain the template's id. Flow and brand requests search for the
  // empty string, which matches every version.
  const searchText = templateVersion?.templateId ?? "";
  const flows = await scope.tx.$queryRaw<Impact["flows"]>`
    SELECT f.id, f.name, sum(r.unfinished)::int AS "midFlow", sum(r.lately)::int AS lately
    FROM flows f JOIN flow_versions v ON v."flowId" = f.id AND strpos(v.definition::text, ${searchText}) > 0,
    LATERAL (
      SELECT count(*) FILTER (WHERE "endedAt" IS NULL) AS unfinished, count(*) FILTER (WHERE "startedAt" > ${since}) AS lately
      FROM runs WHERE "flowId" = f.id AND "versionId" = v.id
    ) r
    WHERE f."archivedAt" IS NULL AND f.id = coalesce(${flowId}::uuid, f.id)
    GROUP BY f.id, f.name, f."tenantId"
    HAVING ${kind === "flow"} OR bool_or(v.id = f."liveVersionId") OR sum(r.unfinished) > 0
    ORDER BY f.name`;
  if (kind === "brand")
    return { flows, audiences: [{ summary: "Anyone you email", reach: await countAudience(scope, { all: [] }) }] };
  return { flows, audiences: flowVersion ? await audiencesOf(scope, flowVersion) : [] };
}
