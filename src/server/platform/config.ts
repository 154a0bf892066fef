import type { KmsOptions } from "./vault/kms/kms-key";

/** Everything the server needs from its settings, already validated. */
export interface Config {
  /** The public address, with no trailing slash. */
  appUrl: string;
  databaseUrl: string;
  /** Signs session cookies. */
  authSecret: string;
  /** 32 bytes. The master key, or a previous master key if `kmsKey` is set. */
  vaultKey: Buffer;
  /** The id of a master key in a key service. */
  kmsKey?: string;
  /** Master keys that only unwrap: 32 bytes each, or ids in a key service. */
  previousKeys?: (Buffer | string)[];
  /** Overrides the endpoints and credentials that the KMS SDKs would otherwise discover. */
  kmsOptions?: KmsOptions;
  adminToken?: string;
  metricsToken?: string;
  demo: boolean;
  emailFrom: string;
  /** Absent: mail goes to the in-app mailbox. */
  resend?: { apiKey: string; baseUrl?: string; requestsPerSecond: number };
  /** Verifies events from the platform's Resend account. */
  resendWebhookSecret?: string;
  /** Override the Resend and Twilio API URLs that tenants' own connections use. */
  resendBaseUrl?: string;
  twilioBaseUrl?: string;
  /** Single sign-on. `name` is what the sign-in page calls the provider. `isTrusted` believes its addresses. */
  oidc?: { issuer: string; clientId: string; clientSecret: string; name: string; isTrusted?: boolean };
  /** The npm packages, or paths, of extensions to load. */
  extensions: string[];
  /** The data folder. Extensions are installed in its `extensions` folder. */
  dataDir?: string;
  /** Host names, addresses and CIDR ranges that tenants may reach although they are private; `*` for all. */
  allowedPrivateHosts: string[];
  /** Addresses and CIDR ranges of the proxies whose X-Forwarded-For is trusted. */
  trustedProxies?: string[];
  driver: "embedded" | "inngest";
  /** How many of one tenant's cohorts Inngest advances at once. */
  inngestConcurrency?: number;
  logLevel: "debug" | "info" | "warn" | "error" | "silent";
}

// The command line checks settings before it loads the rest of the server, so this file is an entry of its own.
export { kmsOf } from "./vault/kms/key-ids";
