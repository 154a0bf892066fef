import type { Secrecy } from "@/flow/intents";
import { hasSlotMarks, slotAt } from "@/flow/text/email-layout";
import { escapeHtml } from "@/flow/text/escape-html";
import { findLinks } from "@/flow/text/find-links";
import type { Channel, TenantScope } from "@/server/platform/db";
import { messagingOf } from "@/server/tenancy";
import { isWebAddress, type LinkPlan, makeLinks, type PlannedLink, type UtmTags, withUtm } from "./link-plan";

export interface UnfinishedMessage {
  id: string;
  channel: Channel;
  transactional: boolean;
  html: string | null;
  text: string;
  /** The values for UTM tags. If absent, the message gets no tracking and no tags. */
  utmTags?: UtmTags;
}

interface FinishedMessage {
  html: string | null;
  text: string;
  headers: Record<string, string>;
}

/** Returns what to put in the body for a per-message link: the link itself or, in a layout, a slot. */
type PlaceLink = (link: PlannedLink) => string;

function trackLinks(scope: TenantScope, { utmTags }: UnfinishedMessage, html: string, place: PlaceLink): string {
  const { clicks, utm } = messagingOf(scope.tenant).tracking;
  if (!utmTags || (!clicks && !utm)) return html;
  const tags = utm ? utmTags : undefined;
  let result = "";
  let copiedTo = 0;
  for (const { start, end, url: found } of findLinks(html)) {
    // An email has no address of its own to take a missing scheme from.
    const url = found.startsWith("//") ? `https:${found}` : found;
    const isFixed = !hasSlotMarks(url);
    if (isFixed && !isWebAddress(url)) continue;
    const link = place(
      isFixed && tags
        ? { purpose: "click", url: withUtm(url, tags), tracked: clicks }
        : { purpose: "click", url, utm: tags, tracked: clicks },
    );
    result += `${html.slice(copiedTo, start)}="${escapeHtml(link)}"`;
    copiedTo = end;
  }
  return result + html.slice(copiedTo);
}

function beforeEndOfBody(html: string, addition: string): string {
  const end = [...html.matchAll(/<\/body\s*>/gi)].at(-1)?.index ?? html.length;
  return html.slice(0, end) + addition + html.slice(end);
}

function finish(scope: TenantScope, message: UnfinishedMessage, place: PlaceLink): FinishedMessage {
  const { channel, transactional, html, text, utmTags } = message;
  if (channel === "sms") return { html: null, text, headers: {} };
  const { brand, tracking } = messagingOf(scope.tenant);
  const unsubscribe = transactional ? undefined : place({ purpose: "unsubscribe" });
  const lines = [brand.footer, brand.address].filter((line): line is string => !!line);

  const plainFooter = [...lines, ...(unsubscribe ? [`Unsubscribe: ${unsubscribe}`] : [])].join("\n");
  const footer = [
    ...lines.map((line) => escapeHtml(line).replaceAll("\n", "<br>")),
    ...(unsubscribe
      ? [`<a href="${unsubscribe}" style="color:#52525b;text-decoration:underline">Unsubscribe</a>`]
      : []),
  ].join("<br>");
  const style =
    "max-width:560px;margin:0 auto;padding:24px 20px;font:12px/1.6 Arial,sans-serif;color:#52525b;text-align:center";
  const pixel =
    utmTags && tracking.opens
      ? `<img src="${place({ purpose: "open" })}" width="1" height="1" alt="" style="display:block;border:0">`
      : "";
  return {
    html:
      html === null
        ? null
        : beforeEndOfBody(
            trackLinks(scope, message, html, place),
            (footer && `<div style="${style}">${footer}</div>`) + pixel,
          ),
    text: plainFooter ? `${text}\n\n${plainFooter}` : text,
    headers: unsubscribe
      ? { "List-Unsubscribe": `<${unsubscribe}>`, "List-Unsubscribe-Post": "List-Unsubscribe=One-Click" }
      : {},
  };
}

/** Adds the brand footer, the unsubscribe link and headers, and tracking to a rendered message. */
export function finishMessage(scope: TenantScope, message: UnfinishedMessage): FinishedMessage {
  const { appUrl } = scope.app.config;
  return finish(scope, message, (link) => makeLinks(scope, { appUrl, links: [link] }, message.id, []).join());
}

/** Like `finishMessage`, but done once for all messages that share a layout. Links get new slots after `slotCount`. */
export function finishEmailLayout(
  scope: TenantScope,
  layout: UnfinishedMessage,
  slotCount: number,
): Pick<FinishedMessage, "html" | "text"> & { plan: LinkPlan } {
  const links: PlannedLink[] = [];
  const { html, text, headers } = finish(scope, layout, (link) => slotAt(slotCount + links.push(link) - 1));
  return { html, text, plan: { appUrl: scope.app.config.appUrl, links, headers } };
}

/** Tracked URLs are stored and logged in plain text, so a sealed message gets no tags and no tracking. */
export function utmTagsFor(
  names: Map<string, string>,
  { flowId, nodeId, variant }: { flowId: string; nodeId: string; variant: string | null },
  secret: Secrecy | undefined,
): UtmTags | undefined {
  return secret ? undefined : { name: names.get(flowId) ?? "", content: variant ? `${nodeId}-${variant}` : nodeId };
}

/** Flow names by id, for `utm_campaign`. Empty if UTM tagging is off. */
export async function loadUtmNames({ tx, tenant }: TenantScope): Promise<Map<string, string>> {
  const flows = messagingOf(tenant).tracking.utm ? await tx.flow.findMany({ select: { id: true, name: true } }) : [];
  return new Map(flows.map(({ id, name }) => [id, name]));
}
