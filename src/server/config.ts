/** Everything the server needs from its settings, already validated. */
export interface Config {
  /** The public address, with no trailing slash. */
  appUrl: string;
  databaseUrl: string;
  /** Signs session cookies. */
  authSecret: string;
  /** 32 bytes. */
  vaultKey: Buffer;
  adminToken?: string;
  metricsToken?: string;
  demo: boolean;
  emailFrom: string;
  /** Absent: mail goes to the in-app mailbox. */
  resend?: { apiKey: string; baseUrl?: string; requestsPerSecond: number };
  driver: "embedded" | "inngest";
  logLevel: "debug" | "info" | "warn" | "error" | "silent";
}
