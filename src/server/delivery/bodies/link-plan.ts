import { fillSlots, hasSlotMarks } from "@/flow/text/email-layout";
import type { TenantScope } from "@/server/platform/db";
import { linkSigner } from "./signed-links";

export interface UtmTags {
  name: string;
  content: string;
}

/** A link that differs for each message. `url` may have slots, and `utm` is added once they are filled. */
export type PlannedLink =
  { purpose: "unsubscribe" | "open" } | { purpose: "click"; url: string; utm?: UtmTags; tracked: boolean };

/** Everything but the signing key that a layout's links and headers are made from, so that they never change. */
export interface LinkPlan {
  appUrl: string;
  /** They fill the slots that follow the message's own values. */
  links: PlannedLink[];
  headers: Record<string, string>;
}

/** Longer URLs are not tracked, because the tracking link would exceed what mail clients accept. */
const MAX_TRACKED_LENGTH = 1_400;

export const isWebAddress = (url: string): boolean => /^https?:\/\//i.test(url) && URL.canParse(url);

/** Adds the UTM parameters that the URL lacks, without re-encoding the rest of it. */
export function withUtm(url: string, { name, content }: UtmTags): string {
  const [address = "", ...fragment] = url.split("#");
  const tags = Object.entries({ source: "millrace", medium: "email", campaign: name, content })
    .filter(([key]) => !new RegExp(`[?&]utm_${key}=`).test(address))
    .map(([key, value]) => `utm_${key}=${encodeURIComponent(value)}`);
  return [tags.length ? address + (address.includes("?") ? "&" : "?") + tags.join("&") : address, ...fragment].join(
    "#",
  );
}

/** One message's links, in order. A link with slots is left as it is unless it turns out to be a web address. */
export function makeLinks(
  { tenant }: TenantScope,
  { appUrl, links }: Omit<LinkPlan, "headers">,
  id: string,
  values: string[],
): string[] {
  const sign = linkSigner(tenant, appUrl, id);
  return links.map((link) => {
    if (link.purpose !== "click") return sign(link.purpose);
    const filled = hasSlotMarks(link.url) ? fillSlots(link.url, values, "text") : link.url;
    if (filled !== link.url && !isWebAddress(filled)) return filled;
    const url = link.utm ? withUtm(filled, link.utm) : filled;
    return link.tracked && url.length <= MAX_TRACKED_LENGTH ? sign("click", url) : url;
  });
}
