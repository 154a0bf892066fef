import { decodeHTMLAttribute } from "entities";
import { escapeHtml } from "@/flow/text/liquid";
import type { Channel } from "../db/generated/client";
import type { Scope } from "../db/scope";
import { messagingOf } from "../tenants/messaging-settings";
import { signedLink } from "./signed-links";

export interface Unfinished {
  id: string;
  channel: Channel;
  transactional: boolean;
  html: string | null;
  text: string;
  /** Names the message in UTM tags. Without it, nothing is tracked or tagged. */
  campaign?: { name: string; content: string };
}

interface Finished {
  html: string | null;
  text: string;
  headers: Record<string, string>;
}

const LINK = /(<a\s(?:[^<>]*?\s)?href\s*=\s*)(?:"([^"]*)"|'([^']*)')/gi;
/** Longer addresses are left alone, since a tracked one would pass what mail programs accept. */
const MAX_TRACKED_LENGTH = 1_400;

/** Adds the tags that the address lacks, and leaves every character of it as it was. */
function withUtm(url: string, { name, content }: NonNullable<Unfinished["campaign"]>): string {
  const [address = "", ...fragment] = url.split("#");
  const tags = Object.entries({ source: "millrace", medium: "email", campaign: name, content })
    .filter(([key]) => !new RegExp(`[?&]utm_${key}=`).test(address))
    .map(([key, value]) => `utm_${key}=${encodeURIComponent(value)}`);
  return [tags.length ? address + (address.includes("?") ? "&" : "?") + tags.join("&") : address, ...fragment].join(
    "#",
  );
}

function trackLinks(scope: Scope, { id, campaign }: Unfinished, html: string): string {
  const { clicks, utm } = messagingOf(scope.tenant).tracking;
  if (!campaign || (!clicks && !utm)) return html;
  return html.replace(LINK, (whole, start: string, double?: string, single?: string) => {
    const original = decodeHTMLAttribute(double ?? single ?? "").trim();
    if (!/^https?:\/\//i.test(original) || !URL.canParse(original)) return whole;
    const url = utm ? withUtm(original, campaign) : original;
    return `${start}"${escapeHtml(clicks && url.length <= MAX_TRACKED_LENGTH ? signedLink(scope, "click", id, url) : url)}"`;
  });
}

function beforeEndOfBody(html: string, addition: string): string {
  const end = [...html.matchAll(/<\/body\s*>/gi)].at(-1)?.index ?? html.length;
  return html.slice(0, end) + addition + html.slice(end);
}

/** Makes rendered words into what is sent: the brand's footer, the ways to unsubscribe, and tracking. */
export function finishMessage(scope: Scope, message: Unfinished): Finished {
  const { id, channel, transactional, html, text, campaign } = message;
  if (channel === "sms") return { html: null, text, headers: {} };
  const { brand, tracking } = messagingOf(scope.tenant);
  const unsubscribe = transactional ? undefined : signedLink(scope, "unsubscribe", id);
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
    campaign && tracking.opens
      ? `<img src="${signedLink(scope, "open", id)}" width="1" height="1" alt="" style="display:block;border:0">`
      : "";
  return {
    html:
      html === null
        ? null
        : beforeEndOfBody(
            trackLinks(scope, message, html),
            (footer && `<div style="${style}">${footer}</div>`) + pixel,
          ),
    text: plainFooter ? `${text}\n\n${plainFooter}` : text,
    headers: unsubscribe
      ? { "List-Unsubscribe": `<${unsubscribe}>`, "List-Unsubscribe-Post": "List-Unsubscribe=One-Click" }
      : {},
  };
}

/** Flows' names by id, where UTM tags need them. */
export async function loadCampaignNames({ tx, tenant }: Scope): Promise<Map<string, string>> {
  const flows = messagingOf(tenant).tracking.utm ? await tx.flow.findMany({ select: { id: true, name: true } }) : [];
  return new Map(flows.map(({ id, name }) => [id, name]));
}
