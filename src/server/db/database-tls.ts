import { isIP } from "node:net";
import pg from "pg";

function isLocal(host: string): boolean {
  return host.startsWith("/") || /^(localhost|::1)$/i.test(host) || (isIP(host) === 4 && host.startsWith("127."));
}

/**
 * The address with verified TLS asked for, unless the database is on this machine or the operator has chosen a mode.
 * It is put in the address so that every connection gets it, whoever opens it.
 */
export function withVerifiedTls(url: string, caFile?: string): string {
  const [address = ""] = url.split("#");
  const given = new URLSearchParams(address.split("?").slice(1).join("?"));
  const added: string[] = [];
  const isChosen = given.get("sslmode") || given.get("ssl") || process.env.PGSSLMODE;
  if (!isChosen && (caFile || !isLocal(new pg.Client(url).host))) added.push("sslmode=verify-full");
  // The driver encodes again an address that has a space or an escape such as %2F in it, so slashes stay as they are.
  if (caFile && !given.has("sslrootcert"))
    added.push(`sslrootcert=${encodeURIComponent(caFile).replaceAll("%2F", "/")}`);
  return added.length === 0 ? url : `${address}${address.includes("?") ? "&" : "?"}${added.join("&")}`;
}

/** What to change, if a connection failed over TLS. */
export function tlsAdvice(message: string): string | undefined {
  if (message.includes("does not support SSL"))
    return "Turn on TLS in Postgres or, on a network that you trust, add ?sslmode=disable to DATABASE_URL.";
  if (message.includes("does not match certificate"))
    return "Use the host name in its certificate, or add ?sslmode=no-verify to DATABASE_URL to encrypt without verifying.";
  if (/certificate/i.test(message))
    return "Set DATABASE_CA_FILE to the PEM file of its certificate's authority, or add ?sslmode=no-verify to DATABASE_URL to encrypt without verifying.";
  return undefined;
}
