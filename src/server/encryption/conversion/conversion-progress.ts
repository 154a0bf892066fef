import type { Scope } from "@/server/db/scope";
import { type Conversion, STAGE_NAMES } from "./convert-field";

interface Progress {
  status: "converting" | "checking" | "done";
  stage: string | null;
  stagesDone: number;
  stages: number;
}

export function conversionProgress({ tenant }: Scope): Progress {
  const state = tenant.conversion as Conversion | null;
  const stages = STAGE_NAMES.length;
  if (!state) return { status: "done", stage: null, stagesDone: stages, stages };
  const { stage, checking } = state;
  return { status: checking ? "checking" : "converting", stage, stagesDone: STAGE_NAMES.indexOf(stage), stages };
}
