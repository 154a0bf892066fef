import { v7 as newId } from "uuid";
import { type ContactFacts, HISTORY_AFTER_DAYS, type RunTrigger } from "@/flow/facts";
import type { ContactChange } from "@/flow/intents";
import { checkEntry, type EntryHistory, type EntryRefusal } from "@/flow/interpreter/check-entry";
import { interpret } from "@/flow/interpreter/interpret";
import type { Program } from "@/flow/interpreter/program";
import { newRunState } from "@/flow/interpreter/run-state";
import type { TriggerSpec } from "@/flow/node-type";
import { Catalogue } from "@/flow/orders/catalogue";
import { UNIT_MS } from "@/flow/time";
import { type Event, insertRows, type TenantScope } from "@/server/platform/db";
import type { LiveFlow } from "./flows/load-programs";
import { recordAdvances, runStateColumns } from "./runs/record-advances";
import type { RunAdvance } from "./runs/run-advance";
import { RunContexts } from "./runs/run-contexts";
import { packTrigger } from "./runs/stored-trigger";

type TriggeringEvent = Pick<Event, "id" | "seq" | "historic" | "occurredAt" | "receivedAt" | "source">;

const MAX_CHAIN = 5;
const LOOP: EntryRefusal = {
  code: "loop",
  reason: "Did not enter: this flow led to the event, and flows may not start each other in a circle.",
};
const CHAIN_TOO_LONG: EntryRefusal = {
  code: "loop",
  reason: `Did not enter: flows can start one another ${MAX_CHAIN} deep at most.`,
};

function refuseChain(flowId: string, { lineage = [] }: RunTrigger): EntryRefusal | undefined {
  if (lineage.includes(flowId)) return LOOP;
  return lineage.length >= MAX_CHAIN ? CHAIN_TOO_LONG : undefined;
}

function listensFor(spec: TriggerSpec, { source }: TriggeringEvent, { event }: RunTrigger): boolean {
  if (spec.on !== "event" || spec.name !== event?.name) return false;
  // Check the source, because anyone with the write key can send an event with a segment event's name.
  return !spec.segmentId || (source === "segment" && event.properties.segmentId === spec.segmentId);
}

const PAUSED: EntryRefusal = { code: "paused", reason: "Did not enter: the flow was paused." };
const TOO_OLD: EntryRefusal = {
  code: "old-event",
  reason: `Did not enter: the event was more than ${HISTORY_AFTER_DAYS} days old when it arrived.`,
};

const BEFORE_CONNECTION: EntryRefusal = {
  code: "old-event",
  reason: "Did not enter: it happened before the store was connected, and came in with its history.",
};

const refuseHistory = ({ occurredAt, receivedAt }: TriggeringEvent): EntryRefusal =>
  receivedAt.getTime() - occurredAt.getTime() > HISTORY_AFTER_DAYS * UNIT_MS.days ? TOO_OLD : BEFORE_CONNECTION;

/**
 * Enters contacts into flows, advances each new run until it waits or ends, and saves them all in bulk. The runs that
 * one `RunStarter` starts in one flow form a cohort. The caller must hold the contacts' locks, so that re-entry
 * rules cannot race.
 */
export class RunStarter {
  /** What the triggers' items resolve against. A run stores its trigger without it. */
  catalogue = new Catalogue();
  private readonly runs: object[] = [];
  private readonly advances: RunAdvance[] = [];
  private readonly refusals: object[] = [];
  private readonly cohorts = new Map<string, string>();

  private constructor(
    private readonly scope: TenantScope,
    private readonly flows: LiveFlow[],
    readonly runContexts: RunContexts,
    private readonly history: Map<string, EntryHistory>,
  ) {}

  static async load(scope: TenantScope, flows: LiveFlow[], contactIds: string[]): Promise<RunStarter> {
    const runContexts = await RunContexts.load(
      scope,
      flows.map((flow) => flow.program),
      contactIds,
    );
    const flowsWithReentryRules = flows.filter(({ program }) =>
      program.triggers.some(({ spec }) => (spec.reentry ?? "always") !== "always"),
    );
    const rows = flowsWithReentryRules.length
      ? await scope.tx.$queryRaw<(EntryHistory & { key: string })[]>`
          SELECT "flowId" || ':' || "contactId" AS key, max("startedAt") AS "lastStartedAt", bool_or("endedAt" IS NULL) AS inside
          FROM run_history WHERE "contactId" = ANY(${contactIds}::uuid[]) AND "flowId" = ANY(${flowsWithReentryRules.map((flow) => flow.flowId)}::uuid[])
          GROUP BY "flowId", "contactId"`
      : [];
    return new RunStarter(scope, flows, runContexts, new Map(rows.map((row) => [row.key, row])));
  }

  /**
   * An event starts at most one run per flow, through the first trigger that admits the contact. The new runs' changes
   * to the contact are returned, not saved, so that the caller can apply them before the next event.
   */
  startForEvent(event: TriggeringEvent, contact: ContactFacts | null, trigger: RunTrigger): ContactChange[] {
    const before = this.advances.length;
    for (const flow of this.flows) {
      let refusal: EntryRefusal | undefined;
      for (const candidate of flow.program.triggers) {
        if (!listensFor(candidate.spec, event, trigger)) continue;
        refusal = event.historic
          ? refuseHistory(event)
          : (refuseChain(flow.flowId, trigger) ?? this.tryStart(flow, candidate, contact, trigger, event).refusal);
        if (!refusal) break;
      }
      if (refusal)
        this.refusals.push({
          eventId: event.id,
          flowId: flow.flowId,
          contactId: contact?.id ?? null,
          at: this.scope.now,
          ...refusal,
        });
    }
    return this.advances
      .slice(before)
      .flatMap(({ progress }) => progress.intents)
      .flatMap((intent) => {
        if (intent.kind !== "update-contact") return [];
        intent.applied = true;
        return [intent.change];
      });
  }

  /** Whether one of the contact's runs now keeps them from entering its flow again. */
  isKeptOut(contactId: string): boolean {
    return this.flows.some(
      ({ flowId, program }) =>
        this.history.get(`${flowId}:${contactId}`)?.inside &&
        program.triggers.some(({ spec }) => spec.reentry === "not-while-inside"),
    );
  }

  /** After two contacts are merged, counts the history of `fromId` as that of `intoId`. */
  merge(fromId: string, intoId: string): void {
    this.runContexts.merge(fromId, intoId);
    for (const { flowId } of this.flows) {
      const [from, into] = [this.history.get(`${flowId}:${fromId}`), this.history.get(`${flowId}:${intoId}`)];
      if (!from) continue;
      const lastStartedAt = into && into.lastStartedAt > from.lastStartedAt ? into.lastStartedAt : from.lastStartedAt;
      this.history.set(`${flowId}:${intoId}`, { lastStartedAt, inside: from.inside || !!into?.inside });
    }
  }

  /** Starts a run, unless entry is refused. `cause` is the event, or for any other trigger an idempotency key. */
  tryStart(
    { flowId, versionId, program, paused }: LiveFlow,
    { nodeId, spec }: Program["triggers"][number],
    contact: ContactFacts | null,
    trigger: RunTrigger,
    cause?: TriggeringEvent | string,
  ): { runId: string; refusal?: undefined } | { refusal: EntryRefusal } {
    const { now } = this.scope;
    const runContext = this.runContexts.of(contact);
    const key = `${flowId}:${contact?.id}`;
    const history = this.history.get(key);
    const resolved = this.catalogue.trigger(trigger);
    const refusal = paused ? PAUSED : checkEntry(spec, history, { ...runContext, trigger: resolved });
    if (refusal) return { refusal };

    const cohortId = this.cohorts.get(flowId) ?? newId();
    this.cohorts.set(flowId, cohortId);
    const run = { id: newId(), flowId, versionId, cohortId, contactId: contact?.id ?? null, trigger };
    const event = typeof cause === "object" ? cause : undefined;
    const state = newRunState({ id: run.id, flowId, trigger: resolved }, nodeId, runContext, event?.occurredAt);
    const progress = interpret(program, state, runContext);
    const position = runStateColumns(this.scope, run, progress);
    const origin = {
      cause: event ? null : (cause ?? null),
      eventId: event?.id ?? null,
      eventSeq: event?.seq.toString() ?? null,
      eventAt: event?.occurredAt ?? now,
    };
    this.runs.push({
      ...run,
      trigger: packTrigger(trigger),
      ...position,
      ...origin,
      heldOut: !!progress.heldOut,
      startedAt: now,
    });
    this.advances.push({ run, progress, contact });
    if (contact) this.history.set(key, { lastStartedAt: now, inside: !!history?.inside || position.endedAt === null });
    return { runId: run.id };
  }

  async save(): Promise<void> {
    await insertRows(this.scope.tx, "runs", this.runs);
    await insertRows(this.scope.tx, "refused_entries", this.refusals);
    await recordAdvances(this.scope, this.advances);
  }
}
