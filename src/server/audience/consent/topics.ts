import { formatList, pluralise } from "@/flow/format-text";
import { found, RequestError } from "@/server/platform";
import { lock, mapPage, page, type Page, type PageInput, type TenantScope } from "@/server/platform/db";

const MAX_TOPICS = 50;

interface TopicInput {
  name: string;
  description?: string | null;
}

export async function listTopics(
  { tx }: TenantScope,
  input: PageInput,
): Promise<Page<Required<TopicInput> & { id: string; declined: number }>> {
  const topics = await page(
    input,
    () => tx.topic.count(),
    (window) => tx.topic.findMany(window),
  );
  const rows = await tx.$queryRaw<{ topicId: string; count: number }[]>`
    SELECT "topicId", count(DISTINCT address)::int FROM address_refusals
    WHERE "topicId" = ANY(${topics.items.map(({ id }) => id)}::uuid[]) AND NOT carried GROUP BY "topicId"`;
  const counts = new Map(rows.map(({ topicId, count }) => [topicId, count]));
  return mapPage(topics, ({ id, name, description }) => ({ id, name, description, declined: counts.get(id) ?? 0 }));
}

/** Names must be unique, because recipients tell topics apart by name. */
async function requireUniqueName(scope: TenantScope, name: string, ownId?: string): Promise<void> {
  await lock(scope, "topics");
  const topics = await scope.tx.topic.findMany();
  if (!topics.some((topic) => topic.id !== ownId && topic.name.toLowerCase() === name.toLowerCase())) return;
  const message = `There is already a topic called “${name}”.`;
  throw new RequestError("CONFLICT", message, [{ path: ["name"], message }]);
}

export async function createTopic(scope: TenantScope, { name, description }: TopicInput): Promise<{ id: string }> {
  await requireUniqueName(scope, name);
  if ((await scope.tx.topic.count()) >= MAX_TOPICS)
    throw new RequestError("CONFLICT", `A tenant can have ${MAX_TOPICS} topics at most.`);
  return scope.tx.topic.create({ data: { name, description }, select: { id: true } });
}

export async function updateTopic(
  scope: TenantScope,
  { id, ...input }: TopicInput & { id: string },
): Promise<{ id: string }> {
  const topic = found(await scope.tx.topic.findFirst({ where: { id } }), "topic");
  await requireUniqueName(scope, input.name, topic.id);
  await scope.tx.topic.updateMany({ where: { id }, data: input });
  return { id };
}

/** Deleting a topic deletes its opt-outs, so this fails while a flow or an unsent message still uses the topic. */
export async function deleteTopic({ tx }: TenantScope, given: { id: string }): Promise<{ id: string }> {
  const { id } = found(await tx.topic.findFirst({ where: given }), "topic");
  const flows = await tx.$queryRaw<{ name: string }[]>`
    SELECT '“' || name || '”' AS name FROM flows f WHERE "archivedAt" IS NULL AND EXISTS (
      SELECT FROM flow_versions v WHERE v."flowId" = f.id AND strpos(v.definition::text, ${id}) > 0 AND (v.id = f."liveVersionId"
        OR EXISTS (SELECT FROM approvals WHERE status = 'pending' AND "flowVersionId" = v.id)
        OR EXISTS (SELECT FROM runs WHERE "flowId" = f.id AND "versionId" = v.id AND "endedAt" IS NULL))
    ) ORDER BY name`;
  const names = flows.map(({ name }) => name);
  if (names.length > 0) throw new RequestError("CONFLICT", `It is used by ${formatList(names, "and")}.`);
  const waiting = await tx.message.count({ where: { topicId: id, status: { in: ["queued", "held"] } } });
  if (waiting > 0)
    throw new RequestError("CONFLICT", `It is used by ${pluralise(waiting, "message")} waiting to go out.`);
  await tx.topic.deleteMany({ where: { id } });
  return { id };
}
