import type { App } from "../app";
import { setPagesBridge } from "./bridge";
import { sessionCookie } from "./session-cookie";
import { signIn } from "./sign-in";

export function exposeToPages(app: App): void {
  const { authSecret, appUrl } = app.config;
  setPagesBridge({
    authSecret,
    appUrl,
    sessionCookie: sessionCookie(app.config),
    signIn: (email, password) => signIn(app, email, password),
  });
}
