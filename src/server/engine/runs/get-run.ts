import type { RunTrigger } from "@/flow/facts";
import { applyOutput, triggerOutput } from "@/flow/interpreter/build-variables";
import type { LogLine, RunMemory } from "@/flow/interpreter/run-state";
import type { JsonObject } from "@/flow/json";
import type { StepError } from "@/flow/node-error";
import { CONTACT_BRIEF, type ContactBrief } from "@/server/audience";
import { withSentence } from "@/server/delivery";
import { found } from "@/server/platform";
import {
  type Approval,
  mapPage,
  type Message,
  page,
  type Page,
  type PageInput,
  type Prisma,
  type Run,
  type Step,
  sumTallies,
  type TenantScope,
} from "@/server/platform/db";
import { type FlowDiagramData, inspectDefinition } from "../flows/inspect-definition";
import { definitionOf } from "../flows/sealed-definitions";
import { withWords } from "../sending/show-words";
import { countRunsThatReached, findRunsThatReached, type RunFilter } from "./runs-that-reached";
import { unpackTrigger } from "./stored-trigger";

const RELATED = {
  contact: CONTACT_BRIEF,
  version: { select: { number: true, flow: { select: { name: true, pausedAt: true } } } },
} as const;

interface ListedRun extends Omit<Run, "error"> {
  error: StepError | null;
  contact: ContactBrief | null;
  flowName: string;
  version: number;
  orderId: string | null;
  /** Why an unfinished run is where it is. */
  waitReason: string | null;
}

function toListedRun(run: Prisma.RunGetPayload<{ include: typeof RELATED }>): ListedRun {
  const { flow, number } = run.version;
  const waitReason = flow.pausedAt
    ? "The flow is paused."
    : ((run.context as unknown as RunMemory).wait?.reason ?? null);
  return {
    ...run,
    error: run.error as StepError | null,
    flowName: flow.name,
    version: number,
    orderId: (run.trigger as RunTrigger).order?.id ?? null,
    waitReason: run.endedAt ? null : waitReason,
  };
}

export async function listRuns(
  scope: TenantScope,
  { reachedNodeId, ...input }: PageInput & RunFilter & { reachedNodeId?: string },
): Promise<Page<ListedRun>> {
  const { tx } = scope;
  const { flowId, contactId, status, nodeId } = input;
  const where = { flowId, contactId, status, nodeId };
  const runs = reachedNodeId
    ? await page(
        input,
        () => countRunsThatReached(scope, reachedNodeId, where),
        async ({ orderBy, take }) => {
          const ids = await findRunsThatReached(scope, reachedNodeId, where, { ...input, limit: take });
          return tx.run.findMany({ where: { id: { in: ids } }, orderBy, include: RELATED });
        },
      )
    : await page(
        input,
        () =>
          contactId ? tx.run.count({ where }) : sumTallies(scope, "runs", { subjectId: flowId, nodeId, state: status }),
        (window) => tx.run.findMany({ ...window, where: { ...window.where, ...where }, include: RELATED }),
      );
  return mapPage(runs, toListedRun);
}

interface RunDetail extends ListedRun {
  picture: FlowDiagramData;
  steps: (Omit<Step, "error" | "logs"> & {
    logs: LogLine[];
    input: JsonObject;
    output: JsonObject | null;
    error: StepError | null;
  })[];
  messages: Pick<Message, "id" | "nodeId" | "to" | "subject" | "status" | "reason">[];
  approvals: Approval[];
}

export async function getRun(scope: TenantScope, { id }: { id: string }): Promise<RunDetail> {
  const { tx } = scope;
  const run = found(await tx.run.findFirst({ where: { id }, include: RELATED }), "run");
  const version = await tx.flowVersion.findFirstOrThrow({ where: { id: run.versionId } });

  let currentOutput = triggerOutput(unpackTrigger(run.trigger as RunTrigger));
  const steps = (await tx.step.findMany({ where: { runId: id }, orderBy: { position: "asc" } })).map((step) => {
    const input = currentOutput;
    if (step.exit !== null)
      currentOutput = applyOutput(input, {
        data: (step.data ?? undefined) as JsonObject | undefined,
        replaces: step.replaces,
      });
    return {
      ...step,
      input,
      output: step.exit === null ? null : currentOutput,
      error: step.error as StepError | null,
      logs: (step.logs ?? []) as unknown as LogLine[],
    };
  });
  const messages = await withWords(scope, await tx.message.findMany({ where: { runId: id }, orderBy: { id: "asc" } }));
  return {
    ...toListedRun(run),
    steps,
    picture: await inspectDefinition(scope, definitionOf(scope, version)),
    messages: messages.map(withSentence),
    approvals: await tx.approval.findMany({ where: { runId: id }, orderBy: { id: "asc" } }),
  };
}
