import { domainToASCII } from "node:url";
import { toEmailAddress, withAsciiDomain } from "@/flow/email-address";
import type { Config } from "@/server/platform/config";
import type { TenantScope } from "@/server/platform/db";
import type { MessagingSettings } from "@/server/tenancy";

type EmailSettings = MessagingSettings["email"];

export interface Sender {
  from: string;
  replyTo?: string;
}

const UNSAFE_IN_NAME = /[\p{Cc}\p{Zl}\p{Zp}<>"\\]/u;

/** The address in `Name <address>`, or in a bare address. */
export const addressOf = (from: string): string => (/<([^<>]*)>$/.exec(from)?.[1] ?? from).toLowerCase();

export const domainOf = (from: string): string => domainToASCII(addressOf(from).split("@").at(-1) ?? "");

export function isPlatformDomain({ emailFrom }: Config, domain: string): boolean {
  return `.${domain}`.endsWith(`.${domainOf(emailFrom)}`);
}

export function senderOf({ emailFrom }: Config, { fromName, fromAddress, replyTo }: EmailSettings): Sender {
  const [address, replyAddress] = [fromAddress, replyTo].map(toEmailAddress).map((one) => one && withAsciiDomain(one));
  const name = fromName && (/^[\p{L}\d '&!-]+$/u.test(fromName) ? fromName : `"${fromName}"`);
  return {
    from: name ? `${name} <${address ?? addressOf(emailFrom)}>` : (address ?? emailFrom),
    replyTo: replyAddress,
  };
}

/**
 * Returns a predicate for the from addresses that this tenant may use on the platform's account. The provider cannot
 * enforce that, because all tenants' domains are verified on the one account.
 */
export async function loadPlatformSenderCheck({
  app: { config },
  tx,
}: TenantScope): Promise<(from: string) => boolean> {
  const verified = await tx.sendingDomain.findMany({ where: { status: "verified" }, select: { name: true } });
  return (from) =>
    addressOf(from) === addressOf(config.emailFrom) ||
    verified.some(({ name }) => name === domainOf(from) && !isPlatformDomain(config, name));
}

export async function senderProblem(
  scope: TenantScope,
  email: EmailSettings,
): Promise<{ field: keyof EmailSettings; message: string } | undefined> {
  const { connectionId, fromName = "", fromAddress, replyTo } = email;
  if (UNSAFE_IN_NAME.test(fromName))
    return { field: "fromName", message: 'The from name must be one line, with none of < > " \\.' };
  if (fromAddress && !toEmailAddress(fromAddress))
    return { field: "fromAddress", message: "The from address must be one email address, with no name." };
  if (replyTo && !toEmailAddress(replyTo))
    return { field: "replyTo", message: "The reply-to address must be one email address, with no name." };
  if (connectionId)
    return fromAddress ? undefined : { field: "fromAddress", message: "Your own provider needs a from address." };
  if (!fromAddress || (await loadPlatformSenderCheck(scope))(fromAddress)) return undefined;
  return { field: "fromAddress", message: `${domainOf(fromAddress)} is not one of your verified domains.` };
}
