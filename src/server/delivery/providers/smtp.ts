import { Readable } from "node:stream";
import MailComposer from "nodemailer/lib/mail-composer/index.js";
import type SMTPConnection from "nodemailer/lib/smtp-connection/index.js";
import { withAsciiDomain } from "@/flow/email-address";
import { oneLine } from "@/flow/text/render-message";
import type { Connection } from "@/sdk/execution-context";
import type { App } from "@/server/platform";
import { createEgress, inSmtpSession, Redactor, secretsOf, smtpSettings, withEgressTimeout } from "@/server/tenancy";
import { addressOf, domainOf, type Sender } from "../channels/sender";
import { oneAtATime, type OutgoingMessage, type ProviderClient, SEND_TIMEOUT_MS, splitHeaders } from "./provider";
import { classifySmtpError } from "./smtp-errors";

export function smtpProvider(app: App, connection: Connection, sender: Sender): ProviderClient {
  const redactor = new Redactor();
  secretsOf(connection).forEach(redactor.addSecret);
  return {
    name: "smtp",
    ...sender,
    account: `smtp:${connection.id}`,
    requestsPerSecond: smtpSettings.parse(connection.settings).perSecond,
    ...oneAtATime(async (from, message) => {
      let isHandedOver = false;
      let isFinished = false;
      try {
        await withEgressTimeout(createEgress(app, new AbortController().signal), SEND_TIMEOUT_MS, async (egress) => {
          const bytes = await compose(from, message);
          // Nodemailer reads this stream only after the server agrees to take the message, or to drain it after a
          // rejection.
          const body = new Readable({
            read() {
              isHandedOver = !isFinished;
              this.push(bytes);
              this.push(null);
            },
          });
          await inSmtpSession(egress, connection, app.config.appUrl, (smtp, done) =>
            smtp.send({ from: withAsciiDomain(addressOf(from)), to: [withAsciiDomain(message.to)] }, body, (error) => {
              isFinished = true;
              done(error);
            }),
          );
        });
        return { kind: "accepted", each: [{ providerId: null }] };
      } catch (caught) {
        const error = caught as SMTPConnection.SMTPError;
        return classifySmtpError(error, redactor.text(error.message).slice(0, 500).replace(/\.?$/, "."), isHandedOver);
      }
    }),
  };
}

function compose(from: string, message: OutgoingMessage): Promise<Buffer> {
  const { id, to, subject, html, text } = message;
  const { replyTo, headers } = splitHeaders(message);
  return new MailComposer({
    from,
    to: { name: "", address: to },
    replyTo,
    subject,
    text,
    html: html ?? undefined,
    messageId: `<${id}@${domainOf(from)}>`,
    // Some mailbox providers do not recognise a folded or encoded List-Unsubscribe header.
    headers: Object.fromEntries(
      Object.entries(headers).map(([name, value]) => [name, { prepared: true, value: oneLine(value) }]),
    ),
    disableFileAccess: true,
    disableUrlAccess: true,
  })
    .compile()
    .build();
}
