import { once } from "node:events";
import { connect, isIP } from "node:net";
import SMTPConnection from "nodemailer/lib/smtp-connection/index.js";
import { NodeError } from "@/flow/node-error";
import type { Connection } from "@/sdk/execution-context";
import { smtpSettings } from "../connection-settings";
import { bareHost, type Egress, permittedAddresses } from "./address-guard";
import { MAX_REPLY_BYTES, replyTooLarge } from "./guarded-request";

/** The name for EHLO. Some relays refuse the default, which is `[127.0.0.1]` on a host with no dotted name. */
function greetingName(appUrl: string): string {
  const host = bareHost(new URL(appUrl).hostname);
  return isIP(host) ? `[${isIP(host) === 6 ? "IPv6:" : ""}${host}]` : host;
}

/**
 * Signs in and runs `work`. It opens the socket itself, so that it connects to the address that the SSRF guard checked
 * and closes on abort.
 */
export async function inSmtpSession(
  egress: Egress,
  connection: Connection,
  appUrl: string,
  work: (smtp: SMTPConnection, done: (error?: Error | null) => void) => void,
): Promise<void> {
  const { port, security, username, ...settings } = smtpSettings.parse(connection.settings);
  const host = bareHost(settings.host);
  const addresses = await permittedAddresses(egress, host);
  const { address } = addresses.find(({ family }) => family === 4) ?? addresses[0];
  const socket = connect({ host: address, port, signal: egress.signal, noDelay: true });
  let smtp: SMTPConnection | undefined;
  let watch: NodeJS.Timeout | undefined;
  try {
    await once(socket, "connect");
    const session = (smtp = new SMTPConnection({
      connection: socket,
      name: greetingName(appUrl),
      host,
      port,
      secure: security === "tls",
      requireTLS: security === "starttls",
      ignoreTLS: security === "off",
    }));
    await new Promise<void>((resolve, reject) => {
      const done = (error?: Error | null): void => (error ? reject(error) : resolve());
      // Poll the raw socket's byte count, which includes TLS traffic.
      watch = setInterval(() => socket.bytesRead > MAX_REPLY_BYTES && reject(replyTooLarge()), 100);
      socket.on("error", reject);
      session.on("error", reject).on("end", () => setImmediate(reject, new Error("The server hung up")));
      session.connect((error) => {
        if (error) return reject(error);
        if (!username) return work(session, done);
        session.login({ user: username, pass: connection.secret }, (loginError) =>
          loginError ? reject(loginError) : work(session, done),
        );
      });
    });
    session.quit();
  } finally {
    clearInterval(watch);
    smtp?.close();
    socket.destroy();
  }
}

export async function testSmtp(egress: Egress, connection: Connection, appUrl: string): Promise<string> {
  await inSmtpSession(egress, connection, appUrl, (_smtp, done) => done()).catch((error: Error) => {
    egress.signal.throwIfAborted();
    throw error instanceof NodeError ? error : new NodeError("CONNECTION_FAILED", `SMTP failed: ${error.message}`);
  });
  return connection.settings.username ? "Signed in to the mail server." : "The mail server answered.";
}
