import type { z } from "zod";
import { hasPlaceholder } from "@/flow/text/placeholders";

const CREDENTIAL_HEADER =
  /^(proxy-)?authorization$|^cookie$|api[-_]?key|(access|auth|api|private)[-_]token|secret|password/i;
const CREDENTIAL_ADDRESSES = [
  /^\s*https?:\/\/[^/?#]*@/i,
  /[?&](api[-_]?key|(access|auth)[-_]?token|(client[-_]?)?secret|password)=/i,
  /^\s*https?:\/\/hooks\.slack\.com\//i,
];

interface Target {
  url?: string;
  connectionId?: string;
  headers?: Record<string, string>;
}

export function checkTarget({ url = "", connectionId, headers = {} }: Target, context: z.RefinementCtx): void {
  const refuse = (path: string[], message: string): void => context.addIssue({ code: "custom", path, message });
  if (!connectionId && !hasPlaceholder(url) && !(/^https?:\/\//i.test(url) && URL.canParse(url)))
    refuse(["url"], url ? "must start with http:// or https://, unless a connection is chosen" : "is needed");
  // A problem at a field that holds an expression would wait for a run, and this one must stop publishing.
  if (CREDENTIAL_ADDRESSES.some((pattern) => pattern.test(url)))
    refuse([], "The address holds credentials. Keep them in a connection, where they are encrypted");
  for (const name of Object.keys(headers).filter((header) => CREDENTIAL_HEADER.test(header)))
    refuse(["headers"], `cannot include ${name}. Keep credentials in a connection, where they are encrypted`);
}
