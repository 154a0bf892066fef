import { describeRule } from "@/flow/rules/describe-rule";
import type { SegmentFacts } from "@/flow/rules/evaluate-rule";
import { readsTrigger, type Rule, segmentsIn } from "@/flow/rules/rule";
import { asJson } from "../db/bulk";
import { mapPage, page, type Page, type PageInput } from "../db/page";
import { lock, type Scope } from "../db/scope";
import { loadNames } from "../flows/inspect-definition";
import { found, Refusal } from "../refusal";

const MAX_NESTED_SEGMENTS = 50;

export async function loadSegments({ tx }: Scope): Promise<Map<string, SegmentFacts>> {
  const rows = await tx.$queryRaw<(SegmentFacts & { id: string })[]>`SELECT id, name, rule FROM segments`;
  return new Map(rows.map(({ id, ...segment }) => [id, segment]));
}

/** The ids of the segments that these rules use, directly or through other segments. */
export function segmentsUsedBy(rules: Rule[], segments: ReadonlyMap<string, SegmentFacts>): Set<string> {
  const used = new Set(rules.flatMap(segmentsIn));
  for (const id of used) {
    const rule = segments.get(id)?.rule;
    for (const inner of rule ? segmentsIn(rule) : []) used.add(inner);
  }
  return used;
}

async function checkRule(scope: Scope, rule: Rule, ownId?: string): Promise<void> {
  // Two edits at once could each close half of a cycle.
  await lock(scope, "segments");
  const segments = await loadSegments(scope);
  if (ownId) found(segments.get(ownId), "segment");
  const used = segmentsUsedBy([rule], segments);
  const refuse = (message: string): never => {
    throw new Refusal("BAD_REQUEST", message, [{ path: ["rule"], message }]);
  };
  if (readsTrigger(rule)) refuse("A segment cannot read how or when a run started.");
  if ([...used].some((id) => !segments.has(id))) refuse("The rule refers to a segment that does not exist.");
  if (ownId && used.has(ownId)) refuse("A segment cannot depend on itself, directly or through other segments.");
  if (used.size > MAX_NESTED_SEGMENTS) refuse(`A segment can depend on ${MAX_NESTED_SEGMENTS} others at most.`);
}

export async function createSegment(scope: Scope, { name, rule }: SegmentFacts): Promise<{ id: string }> {
  await checkRule(scope, rule);
  return scope.tx.segment.create({ data: { name, rule: asJson(rule), createdAt: scope.now }, select: { id: true } });
}

export async function updateSegment(
  scope: Scope,
  { id, name, rule }: SegmentFacts & { id: string },
): Promise<{ id: string }> {
  await checkRule(scope, rule, id);
  await scope.tx.segment.updateMany({ where: { id }, data: { name, rule: asJson(rule) } });
  return { id };
}

export async function listSegments(
  scope: Scope,
  input: PageInput,
): Promise<Page<SegmentFacts & { id: string; summary: string }>> {
  const segments = await page(
    input,
    () => scope.tx.segment.count(),
    (window) => scope.tx.segment.findMany(window),
  );
  const names = await loadNames(
    scope,
    segments.items.map((segment) => segment.rule),
  );
  return mapPage(segments, ({ id, name, rule }) => ({
    id,
    name,
    rule: rule as Rule,
    summary: describeRule(rule as Rule, names),
  }));
}
