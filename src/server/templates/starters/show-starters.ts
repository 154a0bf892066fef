import type { Scope } from "../../db/scope";
import { type MessagingSettings, messagingOf } from "../../tenants/messaging-settings";
import { type Preview, previewDraft } from "../preview-template";
import { TEMPLATE_STARTERS, type TemplateStarter } from "./starters";

type Shown = TemplateStarter & { key: string; html: string };

/** Each starter with a picture of it in the tenant's brand. */
export async function listTemplateStarters(scope: Scope): Promise<{ items: Shown[] }> {
  const items: Shown[] = [];
  for (const [key, starter] of Object.entries(TEMPLATE_STARTERS))
    items.push({ key, ...starter, html: (await previewDraft(scope, starter)).email?.html ?? "" });
  return { items };
}

/** A starter in a brand that is not saved yet. */
export function previewBrand(scope: Scope, { brand }: Pick<MessagingSettings, "brand">): Promise<Preview> {
  const tenant = { ...scope.tenant, messaging: { ...messagingOf(scope.tenant), brand } };
  return previewDraft({ ...scope, tenant }, TEMPLATE_STARTERS.welcome);
}
