import type { App } from "../app";
import { setPagesBridge } from "./bridge";
import { sessionCookie } from "./session-cookie";
import { signIn } from "./sign-in";
import { signInWithOidc } from "./sign-in-with-oidc";

export function exposeToPages(app: App): void {
  const { authSecret, appUrl, oidc, resend } = app.config;
  setPagesBridge({
    authSecret,
    appUrl,
    sessionCookie: sessionCookie(app.config),
    sendsAccountMail: Boolean(resend),
    signIn: (email, password) => signIn(app, email, password),
    oidc: oidc && { ...oidc, signIn: (claims) => signInWithOidc(app, oidc.issuer, claims) },
  });
}
