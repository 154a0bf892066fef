import { addCoupons } from "@/flow/coupons";
import { secrecyOf } from "@/flow/encryption/secret-tracker";
import type { ContactFacts } from "@/flow/facts";
import { type MessageIntent, type MessageSource, stopReasonOf } from "@/flow/intents";
import { buildVariables } from "@/flow/interpreter/build-variables";
import { occasionOf } from "@/flow/interpreter/occasion";
import type { Program } from "@/flow/interpreter/program";
import { rewindTo, rewriteMessage } from "@/flow/interpreter/rewrite-message";
import type { RunContext } from "@/flow/interpreter/run-state";
import { outdatedNews } from "@/flow/orders/outdated-news";
import { composeMessage } from "@/flow/text/compose-message";
import { loadContacts } from "@/server/audience";
import { concealReason, type MessageReason } from "@/server/delivery";
import { found, openRow, withinTimeBudget } from "@/server/platform";
import { type Message, Prisma, SLICE_BYTES, type TenantScope, withinSliceBytes } from "@/server/platform/db";
import { loadProgramsOf } from "../flows/load-programs";
import { resolveTriggers } from "../runs/resolve-triggers";
import { RunContexts } from "../runs/run-contexts";
import { openRun } from "../runs/sealed-runs";
import type { StoredRun } from "../runs/stored-run";
import type { MessageInputs } from "./message-inputs";

export type UnsentMessage = Pick<
  Message,
  "id" | "runId" | "nodeId" | "contactId" | "to" | "channel" | "subject" | "versionId" | "source" | "sealed"
>;

/** A message as it would be if it left now. */
export interface Drafted<Row> {
  message: Row;
  /** The run's contact or, for final words, the message's. */
  contact: ContactFacts | null;
  /** Set if it is meant once: see `occasionOf`. */
  occasion?: string;
  /** Absent if the stored words are final. */
  draft?: MessageIntent;
  /** Why the draft cannot be sent. */
  stop?: { status: "held" | "skipped"; reason: MessageReason };
}

export const isWrittenAtSending = ({ versionId, source }: UnsentMessage): boolean => !!(versionId ?? source);

type SendingRun = Pick<
  StoredRun,
  "id" | "flowId" | "versionId" | "nodeId" | "contactId" | "trigger" | "context" | "sealed"
>;

async function loadRuns(scope: TenantScope, ids: (string | null)[]): Promise<Map<string, SendingRun>> {
  if (ids.length === 0) return new Map();
  const all = Prisma.sql`SELECT id, "flowId", "versionId", "contactId", trigger, context, sealed FROM runs WHERE id = ANY(${ids}::uuid[])`;
  const runs = await scope.tx.$queryRaw<SendingRun[]>(withinSliceBytes(all, ["trigger", "context", "sealed"]));
  const opened = runs.map((run) => openRun(scope, run));
  await resolveTriggers(scope, opened);
  return new Map(opened.map((run) => [run.id, run]));
}

function composeFrom(
  words: MessageSource,
  to: string,
  { run, runContext, tracker }: ReturnType<typeof rewindTo>,
): MessageIntent {
  const contact = tracker ? tracker.contact(runContext.contact) : runContext.contact;
  const variables = buildVariables(run.trigger, run.context, { ...runContext, contact });
  addCoupons(variables, runContext.coupons);
  const rendered = composeMessage(words, (id) => runContext.templates.get(id), variables);
  const secret = tracker?.touched ? secrecyOf({ source: words }, runContext) : undefined;
  return { kind: "message", to, source: words, variables: run.context.variables, secret, ...rendered };
}

function write(
  message: UnsentMessage,
  { words, unfinished, variables = {} }: MessageInputs,
  program: Program | undefined,
  run: SendingRun,
  runContext: RunContext,
): Pick<Drafted<never>, "draft" | "stop"> {
  const { to, nodeId, subject } = message;
  if (unfinished) {
    // One of its fields may have been encrypted since it was queued.
    const secret = unfinished.secret ?? (message.sealed ? "all" : undefined);
    const source = { subject, body: "", bodyType: "text" } as const;
    return { draft: { kind: "message", to, source, variables, ...unfinished, secret } };
  }
  const wasSecret = !!message.sealed || (!program && !!run.context.secret);
  const rewound = rewindTo({ nodeId, variables, wasSecret }, run, runContext);
  try {
    const draft = program ? rewriteMessage(program, rewound) : composeFrom(found(words, "message"), to, rewound);
    const reason = stopReasonOf(draft);
    const outdated = outdatedNews(run.trigger);
    if (outdated) return { draft, stop: { status: "skipped", reason: { code: "exit-rule", verdict: outdated } } };
    if (!reason) return { draft };
    const status = draft.skippedBecause ? "skipped" : "held";
    return { draft, stop: { status, reason: draft.secret ? concealReason(reason) : reason } };
  } catch (error) {
    const reason = { code: "render-failed", detail: error instanceof Error ? error.message : String(error) } as const;
    const secret = rewound.tracker?.touched ? "all" : undefined;
    const templateId = program?.nodes.get(nodeId)?.node.config.templateId;
    const source = words ?? (typeof templateId === "string" ? { templateId } : { subject, body: "", bodyType: "text" });
    return {
      draft: {
        kind: "message",
        to,
        subject,
        html: null,
        text: "",
        source,
        variables,
        secret,
        writtenAtSending: !!program,
      },
      stop: { status: "held", reason: secret ? concealReason(reason) : reason },
    };
  }
}

/**
 * Writes messages from the latest approved templates and their contacts as they are now. It stores nothing, and returns
 * as many as fit in a slice.
 */
export async function writeDrafts<Row extends UnsentMessage>(
  scope: TenantScope,
  messages: Row[],
): Promise<Drafted<Row>[]> {
  const unwritten = messages.filter(isWrittenAtSending);
  const inputs = new Map(
    unwritten.map((message) => [message.id, (openRow(scope, "messages", message).source ?? {}) as MessageInputs]),
  );
  const runs = await loadRuns(
    scope,
    messages.flatMap(({ runId }) => runId ?? []),
  );
  const contactIdOf = (message: Row): string | null =>
    (inputs.has(message.id) ? runs.get(message.runId ?? "")?.contactId : null) ?? message.contactId;
  const contacts = await loadContacts(scope, messages.map(contactIdOf));
  const programs = await loadProgramsOf(
    scope,
    [...unwritten, ...runs.values()].flatMap(({ versionId }) => (versionId ? { versionId } : [])),
  );
  const ownWords = unwritten.flatMap(({ id, versionId }) => (versionId ? [] : (inputs.get(id)?.words ?? [])));
  const runContexts = await RunContexts.forWriting(scope, [...programs.values()], ownWords);

  const drafted: Drafted<Row>[] = [];
  let length = 0;
  for await (const message of withinTimeBudget(messages)) {
    const contact = contacts.get(contactIdOf(message) ?? "") ?? null;
    const [given, run] = [inputs.get(message.id), runs.get(message.runId ?? "")];
    if (message.runId && !run) continue;
    const program = programs.get(run?.versionId ?? "");
    const occasion = run && program && occasionOf(program, run);
    if (!given) drafted.push({ message, contact, occasion });
    if (!given || !run) continue;
    const { draft, stop } = write(message, given, programs.get(message.versionId ?? ""), run, runContexts.of(contact));
    drafted.push({ message, contact, occasion, draft, stop });
    length += (draft?.html?.length ?? 0) + (draft?.text.length ?? 0);
    if (length > 2 * SLICE_BYTES) break;
  }
  return drafted;
}
