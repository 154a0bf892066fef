import type { Scope } from "../db/scope";
import { createFlow } from "../flows/save-flow";
import { found } from "../refusal";
import { contentApproval } from "./content-approval";
import type { Starter } from "./starter";

const STARTERS: Starter[] = [contentApproval];

export function listStarters(): { items: Starter[] } {
  return { items: STARTERS };
}

export async function createFromStarter(scope: Scope, { key }: { key: string }): Promise<{ id: string }> {
  const starter = found(
    STARTERS.find((candidate) => candidate.key === key),
    "starter flow",
  );
  return createFlow(scope, { name: starter.name, definition: await starter.build(scope) });
}
