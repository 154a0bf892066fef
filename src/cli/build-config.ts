import { hkdfSync } from "node:crypto";
import { type Config, kmsOf } from "@/server/platform/config";
import { secret } from "./data-folder";
import type { Settings } from "./settings";

export function buildConfig(settings: Settings, databaseUrl: string): Config {
  const { MILLRACE_DATA_DIR: dataDir, RESEND_API_KEY: apiKey } = settings;
  const { OIDC_ISSUER: issuer, OIDC_CLIENT_ID: clientId, OIDC_CLIENT_SECRET: clientSecret, OIDC_NAME: name } = settings;
  const vaultKey = Buffer.from(settings.VAULT_ENCRYPTION_KEY ?? secret(dataDir, "vault-key"), "base64");
  return {
    appUrl: settings.APP_URL,
    databaseUrl,
    vaultKey,
    kmsKey: settings.VAULT_KMS_KEY,
    previousKeys: settings.VAULT_PREVIOUS_KEYS.map((key) => (kmsOf(key) ? key : Buffer.from(key, "base64"))),
    authSecret:
      settings.AUTH_SECRET ?? (settings.DATABASE_URL ? authSecretFrom(vaultKey) : secret(dataDir, "auth-secret")),
    adminToken: settings.MILLRACE_ADMIN_TOKEN,
    metricsToken: settings.MILLRACE_METRICS_TOKEN,
    demo: settings.MILLRACE_DEMO,
    emailFrom: settings.EMAIL_FROM ?? (apiKey ? "Millrace <onboarding@resend.dev>" : "Millrace <hello@example.com>"),
    resend: apiKey
      ? { apiKey, baseUrl: settings.RESEND_BASE_URL, requestsPerSecond: settings.RESEND_REQUESTS_PER_SECOND }
      : undefined,
    resendWebhookSecret: settings.RESEND_WEBHOOK_SECRET,
    resendBaseUrl: settings.RESEND_BASE_URL,
    twilioBaseUrl: settings.TWILIO_BASE_URL,
    oidc:
      issuer && clientId && clientSecret
        ? { issuer, clientId, clientSecret, name, isTrusted: settings.OIDC_TRUST_ISSUER }
        : undefined,
    driver: settings.driver,
    inngestConcurrency: settings.INNGEST_CONCURRENCY,
    extensions: settings.MILLRACE_EXTENSIONS,
    dataDir: settings.MILLRACE_DATA_DIR,
    allowedPrivateHosts: settings.MILLRACE_ALLOW_PRIVATE_HOSTS,
    trustedProxies: settings.TRUSTED_PROXIES,
    logLevel: settings.LOG_LEVEL,
  };
}

export function warningsAbout(settings: Settings): string[] {
  return [
    settings.DATABASE_URL &&
      !settings.VAULT_ENCRYPTION_KEY &&
      !settings.VAULT_KMS_KEY &&
      `VAULT_ENCRYPTION_KEY is not set, so the key in ${settings.MILLRACE_DATA_DIR}/vault-key is used. Back it up, and give every instance the same key.`,
    settings.RESEND_API_KEY &&
      !settings.EMAIL_FROM &&
      "EMAIL_FROM is not set, so mail comes from Resend's trial address, which reaches only the owner of the Resend account.",
  ].filter((warning): warning is string => Boolean(warning));
}

/** Instances that share a database share a vault key, so they accept each other's sessions. */
function authSecretFrom(vaultKey: Buffer): string {
  return Buffer.from(hkdfSync("sha256", vaultKey, "", "millrace auth secret", 32)).toString("base64");
}
