import { z } from "zod";
import type { JsonObject } from "@/flow/json";
import type { Connection } from "@/sdk/execution-context";
import type { Config } from "@/server/platform/config";
import type { Egress } from "./clients/address-guard";

export const OPENAI_URL = "https://api.openai.com/v1";

export const webAddress = z
  .url({ protocol: /^https?$/, error: "must start with http:// or https://" })
  .max(2_000)
  .refine((url) => !/^[^/]*\/\/[^/?#]*@/.test(url), "must hold no user name or password");

export const baseUrl = webAddress.refine((url) => !/[?#]/.test(url), "must have no ? or # part");
const shortText = z.string().trim().min(1).max(200);

/** A shorter secret would match ordinary text, so it could not be redacted. */
export const password = z.string().min(4, "must have at least 4 characters");
export const token = z
  .string()
  .trim()
  .regex(/^[ -~]*$/, "must be one line of plain ASCII characters")
  .pipe(password);

export const noSettings = z.strictObject({});

export const httpSettings = z.strictObject({
  baseUrl: baseUrl.meta({ title: "Base address", description: "The credentials are sent to this host and no other." }),
  auth: z
    .enum(["bearer", "header", "basic", "query"])
    .default("bearer")
    .meta({
      title: "Sign in with",
      labels: {
        bearer: "A bearer token",
        header: "A key in a header",
        basic: "A user name and password",
        query: "A key in the address",
      },
    }),
  headerName: shortText
    .regex(/^[\w-]+$/, "must be a header's name")
    .default("X-API-Key")
    .meta({ title: "Header", showWhen: { auth: "header" } }),
  parameterName: shortText.default("api_key").meta({ title: "Parameter", showWhen: { auth: "query" } }),
  username: z
    .string()
    .max(200)
    .regex(/^[^:]*$/, "cannot hold a colon")
    .optional()
    .meta({ title: "User name", showWhen: { auth: "basic" } }),
});

export const postgresSettings = z.strictObject({
  host: shortText
    .regex(
      /^([\w.-]+|\[?[\da-fA-F]*:[\da-fA-F]*:[\da-fA-F:.]*\]?)$/,
      "must be a host name or an IP address, with no port",
    )
    .meta({ title: "Host" }),
  port: z.int().min(1).max(65_535).default(5432).meta({ title: "Port" }),
  database: shortText.meta({ title: "Database" }),
  user: shortText.meta({ title: "User", description: "Give this user only the rights that your flows need." }),
  tls: z
    .enum(["verify", "unverified", "off"])
    .default("verify")
    .meta({
      title: "Encryption",
      labels: { verify: "On", unverified: "On, with any certificate", off: "Off" },
    }),
});

export const anthropicSettings = z.strictObject({
  model: shortText.default("claude-sonnet-5-5").meta({ title: "Model" }),
  baseUrl: baseUrl.default("https://api.anthropic.com").meta({ title: "Address" }),
});

export const openAiSettings = z.strictObject({
  model: shortText.meta({ title: "Model", description: "As the service names it." }),
  baseUrl: baseUrl.default(OPENAI_URL).meta({ title: "Address", description: "The part before /chat/completions." }),
});

const rate = (defaultRate: number, title: string) =>
  z.int().min(1).max(100).default(defaultRate).meta({ title, description: "Keep it within your provider's limit." });

export const resendSettings = z.strictObject({ requestsPerSecond: rate(2, "Requests a second") });

export const smtpSettings = z.strictObject({
  host: postgresSettings.shape.host,
  port: z.int().min(1).max(65_535).default(587).meta({ title: "Port" }),
  security: z
    .enum(["starttls", "tls", "off"])
    .default("starttls")
    .meta({
      title: "Encryption",
      labels: { starttls: "STARTTLS, usually on port 587", tls: "TLS, usually on port 465", off: "Off" },
    }),
  username: z
    .string()
    .trim()
    .max(200)
    .default("")
    .meta({ title: "User name", description: "If it is empty, the password is not used." }),
  perSecond: rate(10, "Emails a second"),
});

export const twilioSettings = z.strictObject({
  accountSid: shortText.regex(/^AC[\da-f]{32}$/, "must be AC and 32 more characters").meta({ title: "Account SID" }),
  sender: shortText
    .regex(
      /^(\+[1-9]\d{6,14}|MG[\da-f]{32}|[A-Za-z\d][A-Za-z\d ]{0,10})$/,
      "must be a number such as +15005550006, a messaging service's SID, or up to 11 letters and digits",
    )
    .meta({ title: "Sender", description: "Your Twilio number with its country code, or a messaging service's SID." }),
  perSecond: rate(1, "Texts a second"),
  optOutLink: z.boolean().optional().meta({
    title: "Always add an opt-out link to marketing texts",
    description:
      "For a messaging service that may send from a name. A name as the sender always gets the link, as STOP cannot reach it.",
  }),
});

export interface ConnectionType {
  label: string;
  description: string;
  settings: z.ZodType<JsonObject>;
  /**
   * Settings that do not affect where or how the secret is sent. To change any other, the user must re-enter the
   * secret.
   */
  harmlessSettings?: string[];
  secretLabel: string;
  secret: z.ZodType<string>;
  /** For a type that takes a second, optional secret. */
  apiKey?: z.ZodType<string>;
  /** For a provider that signs its webhooks with a separate secret. */
  webhookSecret?: z.ZodType<string>;
  /** Substrings and encodings of the secret that a service could echo back, for redaction. */
  secretForms?(connection: Connection): string[];
  /** Returns a success message, or throws a `NodeError`. */
  test?(egress: Egress, connection: Connection, config: Config): Promise<string>;
  actions?: Record<string, (egress: Egress, connection: Connection, input: JsonObject) => Promise<JsonObject>>;
}
