import type { ContactFacts } from "@/flow/facts";
import type { Program } from "@/flow/interpreter/program";
import { loadContacts } from "@/server/audience";
import type { TenantScope } from "@/server/platform/db";
import { loadProgramsOf } from "../flows/load-programs";
import { RunContexts } from "./run-contexts";
import { openRun } from "./sealed-runs";
import type { StoredRun } from "./stored-run";
import { unpackTrigger } from "./stored-trigger";
import { resolveTriggers } from "./resolve-triggers";

/**
 * Loads what the interpreter needs for these runs: programs by version id, contacts by id, and run contexts. The runs
 * are opened in place, and their triggers resolved against the catalogue.
 */
export async function loadRunFacts(
  scope: TenantScope,
  runs: StoredRun[],
): Promise<{ programs: Map<string, Program>; contacts: Map<string, ContactFacts>; runContexts: RunContexts }> {
  for (const run of runs)
    if (run.sealed) Object.assign(run, openRun(scope, run));
    else run.trigger = unpackTrigger(run.trigger);
  await resolveTriggers(scope, runs);
  const programs = await loadProgramsOf(scope, runs);
  const contacts = await loadContacts(
    scope,
    runs.map((run) => run.contactId),
  );
  const needs = [...programs.values()].map((program) => ({ ...program, rules: program.rulesAfterEntry }));
  return { programs, contacts, runContexts: await RunContexts.load(scope, needs, [...contacts.keys()]) };
}
