import { z } from "zod";
import { testResendKey } from "./clients/resend";
import { testSmtp } from "./clients/smtp";
import { testTwilio } from "./clients/twilio";
import {
  type ConnectionType,
  password,
  resendSettings,
  smtpSettings,
  token,
  twilioSettings,
} from "./connection-settings";

const base64 = (text: string): string => Buffer.from(text).toString("base64");

export const CHANNEL_CONNECTION_TYPES = {
  resend: {
    label: "Resend",
    description: "Sends your email through your own Resend account.",
    settings: resendSettings,
    harmlessSettings: ["requestsPerSecond"],
    secretLabel: "API key",
    secret: token,
    webhookSecret: z
      .string()
      .trim()
      .regex(/^whsec_[A-Za-z\d+/]{16,}={0,2}$/, "must be the signing secret that starts with whsec_"),
    test: (egress, { secret }, config) => testResendKey(secret, config.resendBaseUrl, egress.signal),
  },
  smtp: {
    label: "SMTP server",
    description: "Sends your email through any mail server or provider.",
    settings: smtpSettings,
    harmlessSettings: ["perSecond"],
    secretLabel: "Password",
    secret: password,
    secretForms: ({ settings, secret }) => [
      base64(secret),
      base64(`\0${smtpSettings.parse(settings).username}\0${secret}`),
    ],
    test: (egress, connection, config) => testSmtp(egress, connection, config.appUrl),
  },
  twilio: {
    label: "Twilio",
    description: "Sends your text messages, and hears STOP and START.",
    settings: twilioSettings,
    harmlessSettings: ["sender", "perSecond", "optOutLink"],
    secretLabel: "Auth token",
    secret: token,
    test: (egress, connection, config) => testTwilio(connection, config.twilioBaseUrl, egress.signal),
  },
} satisfies Record<string, ConnectionType>;
