import { initTRPC, TRPCError } from "@trpc/server";
import type { OpenApiMeta } from "trpc-to-openapi";
import { isTooDeep, MAX_JSON_DEPTH, storable } from "@/flow/json";
import type { App } from "../app";
import { asActor, authorise, type ROLES } from "../auth/actor";
import type { Caller } from "../auth/identify-caller";

import { Refusal } from "../refusal";
import { explainError } from "./explain-error";

export interface Context {
  app: App;
  caller: Caller;
}

type Role = (typeof ROLES)[number];

export interface Meta extends OpenApiMeta {
  /** Who may call the procedure: a tenant's members from this role up, anyone signed in, or the admin token. */
  access?: Role | "user" | "admin" | "public";
  /**
   * What the audit log says of a tenant's mutation, in the past tense. False if it changes nothing, or if it records
   * its own entry.
   */
  audit?: string | false;
}

const t = initTRPC
  .context<Context>()
  .meta<Meta>()
  .create({
    isDev: false,
    errorFormatter({ shape, error }) {
      const { message, issues } = explainError(error);
      return { ...shape, message, data: { ...shape.data, issues } };
    },
  });

export const router = t.router;

const base = t.procedure
  .use(async ({ ctx, path, next }) => {
    const result = await next();
    if (result.ok || result.error.code !== "INTERNAL_SERVER_ERROR") return result;
    const { cause } = result.error;
    if (cause instanceof Refusal) throw new TRPCError({ code: cause.code, message: cause.message, cause });
    ctx.app.log.error({ error: cause, procedure: path }, "A request failed");
    return result;
  })
  .use(async ({ getRawInput, next }) => {
    const input = (await getRawInput()) ?? {};
    if (isTooDeep(input))
      throw new Refusal("BAD_REQUEST", `The request nests more than ${MAX_JSON_DEPTH} levels deep.`);
    return next({ getRawInput: () => Promise.resolve(storable(input)) });
  });

/** For a tenant's members from this role up. The procedure runs in one transaction that can see only that tenant. */
export const procedureFor = (role: Role) =>
  base.meta({ access: role }).use(({ ctx, next }) =>
    asActor(ctx.app, ctx.caller, role, async (scope) => {
      const result = await next({ ctx: { scope } });
      if (!result.ok)
        throw result.error.code === "INTERNAL_SERVER_ERROR" ? (result.error.cause ?? result.error) : result.error;
      return result;
    }),
  );

/** The same, for a procedure that calls the outside and so must open its own transactions. */
export const outsideProcedureFor = (role: Role) =>
  base.meta({ access: role }).use(({ ctx, next }) => next({ ctx: authorise(ctx.caller, role) }));

export const publicProcedure = base.meta({ access: "public" });

export const userProcedure = base.meta({ access: "user" }).use(({ ctx, next }) => {
  if (ctx.caller.kind !== "user") throw new Refusal("UNAUTHORIZED", "Sign in first.");
  return next({ ctx: { user: ctx.caller.user } });
});

export const adminProcedure = base.meta({ access: "admin" }).use(({ ctx, next }) => {
  if (!ctx.app.config.adminToken)
    throw new Refusal("NOT_FOUND", "The admin routes are off. Set MILLRACE_ADMIN_TOKEN to turn them on.");
  if (ctx.caller.kind !== "admin") throw new Refusal("UNAUTHORIZED", "Send the admin token as a bearer token.");
  return next();
});

type Route = NonNullable<OpenApiMeta["openapi"]>;

/** Offers a procedure over REST too, under `/api/v1`. */
export function rest(method: Route["method"], path: Route["path"], summary: string): Meta {
  return { openapi: { method, path, summary, tags: [path.split("/")[1] ?? ""] } };
}
