import { validate as isId } from "uuid";
import type { MessageContent } from "@/flow/facts";
import type { Template, TemplateVersion } from "../db/generated/client";
import { mapPage, page, type Page, type PageInput } from "../db/page";
import type { Scope } from "../db/scope";
import { found } from "../refusal";

export function contentOf({ subject, body, bodyType }: TemplateVersion): MessageContent {
  return { subject, body, bodyType: bodyType === "html" ? "html" : "text" };
}

/** The latest approved content of each of these templates that has any. Only a test may ask for unapproved words. */
export async function loadTemplates(
  { tx }: Scope,
  ids: string[],
  versions: "approved" | "latest" = "approved",
): Promise<Map<string, MessageContent>> {
  if (ids.length === 0) return new Map();
  const rows = await tx.$queryRaw<TemplateVersion[]>`
    SELECT DISTINCT ON ("templateId") * FROM template_versions
    WHERE "templateId" = ANY(${ids.filter(isId)}::uuid[]) AND ("approvedAt" IS NOT NULL OR ${versions === "latest"}) ORDER BY "templateId", number DESC`;
  return new Map(rows.map((row) => [row.templateId, contentOf(row)]));
}

type Latest = Template & MessageContent & { version: number; approved: boolean };

const WITH_LATEST = { versions: { orderBy: { number: "desc" }, take: 1 } } as const;

function withLatest({ versions, ...template }: Template & { versions: TemplateVersion[] }): Latest {
  const latest = found(versions[0], "template");
  return { ...template, ...contentOf(latest), version: latest.number, approved: latest.approvedAt !== null };
}

export async function listTemplates({ tx }: Scope, input: PageInput): Promise<Page<Latest>> {
  return mapPage(
    await page(
      input,
      () => tx.template.count(),
      (window) => tx.template.findMany({ ...window, include: WITH_LATEST }),
    ),
    withLatest,
  );
}

export async function getTemplate({ tx }: Scope, { id }: { id: string }): Promise<Latest> {
  return withLatest(found(await tx.template.findFirst({ where: { id }, include: WITH_LATEST }), "template"));
}
