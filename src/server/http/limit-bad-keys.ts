import type { HttpBindings } from "@hono/node-server";
import type { Context, MiddlewareHandler } from "hono";
import type { App } from "../app";
import { limitClient, refuseIfPastLimit } from "../auth/client-limits";
import { bearerToken, looksGenerated } from "../auth/secrets";
import { clientOf } from "./client-address";

const TAKES_TOKEN = /^\/api\/(v1|trpc|ext|metrics)/;

export const clientIn = (app: App, c: Context): string | undefined =>
  clientOf(app.config, (c.env as HttpBindings).incoming);

/**
 * Only failures are counted, so good traffic pays no query. A good key or signature passes even from an address that is
 * past the limit, because many tenants' stores send from the same addresses. The operator's tokens do not: a person
 * chose them, so they might be guessed.
 */
export function limitBadKeys(app: App): MiddlewareHandler {
  return async (c, next) => {
    // Judged by its shape and not its truth, or the answer would tell a right guess from a wrong one.
    const token = TAKES_TOKEN.test(c.req.path) && bearerToken(c.req.raw.headers);
    if (token && !looksGenerated(token)) await refuseIfPastLimit(app, "bad-keys", clientIn(app, c));

    await next();

    const { status } = c.res;
    // tRPC counts its own, since a batch has no one status and a visitor who is signed out has sent no key.
    const isBad =
      status === 401 ? !c.req.path.startsWith("/api/trpc/") : status === 404 && c.req.path.startsWith("/api/hooks/");
    if (isBad) await limitClient(app, "bad-keys", clientIn(app, c));
  };
}
