const PIXEL = /<img src="[^"]*\/m\/open\/[\w-]+"[^>]*>/g;
const TRACKED_LINK = /"[^"\s]*\/m\/click\/([\w-]{64,})"/g;
/** The tenant, the message and the signature come before the target. */
const TARGET_OFFSET = 48;

function targetOf(token: string): string {
  const whole = token.length % 4 === 1 ? token.slice(0, -1) : token;
  const bytes = Uint8Array.from(atob(whole.replaceAll("-", "+").replaceAll("_", "/")), (char) => char.charCodeAt(0));
  return new TextDecoder().decode(bytes.subarray(TARGET_OFFSET));
}

/**
 * Looking at a message here must not count as its recipient's open or click. Where this mailbox is the only inbox that
 * it reached, its links stay tracked, so that a flow which waits for a click can be tried.
 */
export function withoutTracking(html: string, provider: string | null): string {
  const unseen = html.replace(PIXEL, "");
  if (provider === "mailbox") return unseen;
  return unseen.replace(
    TRACKED_LINK,
    (_, token: string) => `"${targetOf(token).replaceAll("&", "&amp;").replaceAll('"', "&quot;")}"`,
  );
}
