import path from "node:path";
import { z } from "zod";
import { isAddressRange } from "@/server/entry/http/client-address";
import { kmsOf } from "@/server/platform/config";
import { homeFolder, projectRoot } from "./project-root";
import { StartError } from "./start-error";

const SENDER = /^(?:[^<>\r\n]*<[^\s@<>]+@[^\s@<>]+>|[^\s@<>]+@[^\s@<>]+)$/;
const BASE64_KEY = /^[\w+/-]{43}=?$/;
const LOOPBACK_HOSTS = ["localhost", "127.0.0.1", "[::1]"];
const WILDCARD_HOSTS = ["0.0.0.0", "::"];
/** Microsoft's issuers for every organisation or for personal accounts, where a stranger can claim any address. */
const SHARED_ISSUER = /\/(common|organizations|consumers|9188040d-6c67-4c5b-b112-36a304b66dad)(\/|$)/i;

const textThat = (message: string, isValid: (text: string) => boolean) => z.string().refine(isValid, message);
const hasProtocol = (text: string, protocol: RegExp) => URL.canParse(text) && protocol.test(new URL(text).protocol);
const isWebAddress = (text: string) => hasProtocol(text, /^https?:$/);
const isOrigin = (text: string) => isWebAddress(text) && new URL(text).href === `${new URL(text).origin}/`;

const webAddress = textThat("must be an http:// or https:// address", isWebAddress);
const list = z
  .string()
  .transform((text) =>
    text
      .split(",")
      .map((item) => item.trim())
      .filter(Boolean),
  )
  .default([]);
const token = z.string().regex(/^[!-~]+$/, "must be printable ASCII with no spaces");

// Error messages never include the value, since many of these are secrets.
const variables = z.object({
  PORT: textThat("must be a whole number from 1 to 65535", (text) => /^[1-9]\d*$/.test(text) && Number(text) <= 65535)
    .transform(Number)
    .default(3000),
  HOST: z.union([z.ipv4(), z.ipv6(), z.hostname()], "must be an IP address or a host name").default("127.0.0.1"),
  APP_URL: textThat("must be an address with no path, such as https://millrace.example.com", isOrigin).optional(),
  MILLRACE_DATA_DIR: z.string().default(".millrace"),
  DATABASE_URL: textThat("must look like postgresql://user:password@host:5432/database", (text) =>
    /^postgres(ql)?:\/\//.test(text),
  ).optional(),
  DATABASE_CA_FILE: z.string().optional(),
  TRUSTED_PROXIES: list.refine(
    (items) => items.every(isAddressRange),
    "must be IP addresses or CIDR ranges, separated by commas",
  ),
  AUTH_SECRET: z.string().min(32, "must have at least 32 characters").optional(),
  VAULT_ENCRYPTION_KEY: z
    .string()
    .regex(BASE64_KEY, 'must be 32 bytes in base64, as "openssl rand -base64 32" prints')
    .optional(),
  VAULT_KMS_KEY: textThat(
    "must be an AWS KMS key's ARN, an Azure Key Vault key's address with its version, or a Google Cloud KMS key's name",
    (text) => kmsOf(text) !== undefined,
  ).optional(),
  VAULT_PREVIOUS_KEYS: list.refine(
    (keys) => keys.every((key) => BASE64_KEY.test(key) || kmsOf(key)),
    "must be earlier values of VAULT_ENCRYPTION_KEY or VAULT_KMS_KEY, separated by commas",
  ),
  MILLRACE_WORKER_THREADS: textThat("must be a whole number from 0 to 8", (text) => /^[0-8]$/.test(text))
    .transform(Number)
    .default(1),
  MILLRACE_DEMO: z.stringbool("must be 1 or 0").default(true),
  MILLRACE_ADMIN_TOKEN: token.optional(),
  MILLRACE_METRICS_TOKEN: token.optional(),
  OIDC_ISSUER: textThat(
    "must be an https:// address (http:// only on this machine)",
    (text) => hasProtocol(text, /^https:$/) || (isWebAddress(text) && LOOPBACK_HOSTS.includes(new URL(text).hostname)),
  ).optional(),
  OIDC_CLIENT_ID: z.string().optional(),
  OIDC_CLIENT_SECRET: z.string().optional(),
  OIDC_NAME: z.string().max(30, "must have at most 30 characters").default("single sign-on"),
  OIDC_TRUST_ISSUER: z.stringbool("must be 1 or 0").default(false),
  EMAIL_FROM: z.string().regex(SENDER, 'must look like "shop@example.com" or "Shop <shop@example.com>"').optional(),
  RESEND_API_KEY: token.optional(),
  RESEND_BASE_URL: webAddress.optional(),
  RESEND_REQUESTS_PER_SECOND: textThat(
    "must be a number above 0",
    (text) => /^\d*\.?\d+$/.test(text) && Number(text) > 0,
  )
    .transform(Number)
    .default(2),
  RESEND_WEBHOOK_SECRET: z
    .string()
    .regex(/^whsec_[A-Za-z\d+/]{16,}={0,2}$/, "must be the signing secret that starts with whsec_")
    .optional(),
  TWILIO_BASE_URL: webAddress.optional(),
  MILLRACE_EXTENSIONS: list,
  MILLRACE_ALLOW_PRIVATE_HOSTS: list,
  INNGEST_DEV: z.string().optional(),
  INNGEST_SIGNING_KEY: z.string().optional(),
  INNGEST_EVENT_KEY: z.string().optional(),
  INNGEST_BASE_URL: webAddress.optional(),
  INNGEST_CONCURRENCY: textThat("must be a whole number from 1 to 999", (text) => /^[1-9]\d{0,2}$/.test(text))
    .transform(Number)
    .optional(),
  LOG_LEVEL: z
    .enum(["debug", "info", "warn", "error", "silent"], "must be debug, info, warn, error or silent")
    .default("info"),
});

export const SETTING_NAMES = Object.keys(variables.shape);

export type Settings = ReturnType<typeof parseSettings>;

/** An empty variable counts as unset. */
export function parseSettings(environment: Record<string, string | undefined>) {
  const result = variables.safeParse(
    Object.fromEntries(SETTING_NAMES.map((name) => [name, environment[name]?.trim() || undefined])),
  );
  if (!result.success) {
    throw new StartError(`${result.error.issues.map((issue) => `${issue.path.join()} ${issue.message}`).join("; ")}.`);
  }

  const env = result.data;
  const oidc = [env.OIDC_ISSUER, env.OIDC_CLIENT_ID, env.OIDC_CLIENT_SECRET];
  if (oidc.some(Boolean) && !oidc.every(Boolean)) {
    throw new StartError("OIDC_ISSUER, OIDC_CLIENT_ID and OIDC_CLIENT_SECRET must be set together.");
  }
  if (env.OIDC_TRUST_ISSUER && SHARED_ISSUER.test(env.OIDC_ISSUER ?? "")) {
    throw new StartError(
      "OIDC_TRUST_ISSUER cannot be used with an issuer that strangers share. Put your own directory's id in OIDC_ISSUER.",
    );
  }
  if (env.VAULT_KMS_KEY && env.DATABASE_URL && !env.VAULT_ENCRYPTION_KEY && !env.AUTH_SECRET) {
    throw new StartError("AUTH_SECRET must be set along with VAULT_KMS_KEY, so that instances share their sessions.");
  }
  const inngestDev = env.INNGEST_DEV !== undefined && !/^(0|false)$/i.test(env.INNGEST_DEV);
  if (env.INNGEST_SIGNING_KEY && !inngestDev && !env.INNGEST_EVENT_KEY) {
    throw new StartError("INNGEST_EVENT_KEY must be set along with INNGEST_SIGNING_KEY.");
  }
  const dataDir = path.resolve(homeFolder, env.MILLRACE_DATA_DIR);
  // Extensions import `millrace/sdk` from <dataDir>/node_modules/millrace, so writing it would overwrite this package.
  if (path.join(dataDir, "node_modules", "millrace") === projectRoot) {
    throw new StartError("MILLRACE_DATA_DIR must be a folder of its own, not the one that Millrace is installed in.");
  }

  return {
    ...env,
    APP_URL: new URL(env.APP_URL ?? `http://${hostInUrl(env.HOST)}:${env.PORT}`).origin,
    MILLRACE_DATA_DIR: dataDir,
    driver: inngestDev || env.INNGEST_SIGNING_KEY ? ("inngest" as const) : ("embedded" as const),
  };
}

function hostInUrl(host: string): string {
  if (WILDCARD_HOSTS.includes(host)) return "127.0.0.1";
  return host.includes(":") ? `[${host}]` : host;
}
