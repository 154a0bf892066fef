import { escapeUTF8 } from "entities";
import { Resend } from "resend";
import { withAsciiDomain } from "@/flow/email-address";
import type { App } from "@/server/platform";

const TIMEOUT_MS = 4_000;

interface AccountMail {
  to: string;
  subject: string;
  /** The paragraphs before and after the link. */
  opening: string;
  closing: string;
  link: { label: string; url: string };
}

/**
 * Sends an invitation or reset email, and returns whether the platform's provider accepted it. The link grants account
 * access, so the email is never stored and never goes through a tenant's provider or mailbox.
 */
export async function sendAccountMail(
  app: App,
  { to, subject, opening, closing, link }: AccountMail,
): Promise<boolean> {
  const { resend, emailFrom: from } = app.config;
  if (!resend) return false;
  const text = [opening, `${link.label}: ${link.url}`, closing].join("\n\n");
  const html = [escapeUTF8(opening), `<a href="${escapeUTF8(link.url)}">${link.label}</a>`, escapeUTF8(closing)]
    .map((paragraph) => `<p style="font: 16px/1.5 system-ui, sans-serif">${paragraph}</p>`)
    .join("");
  const options = { idempotencyKey: crypto.randomUUID(), signal: AbortSignal.timeout(TIMEOUT_MS) };
  const { error } = await new Resend(resend.apiKey, { baseUrl: resend.baseUrl }).emails
    .send({ from, to: withAsciiDomain(to), subject: subject.replace(/\s+/g, " "), text, html }, options)
    .catch((error: Error) => ({ error }));
  if (error) app.log.warn({ reason: error.message }, "An account email was not sent");
  return !error;
}
