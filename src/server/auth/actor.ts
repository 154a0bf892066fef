import type { App } from "../app";
import type { Role } from "../db/generated/client";
import { inTenant, type Scope } from "../db/scope";
import { Refusal } from "../refusal";
import type { Caller } from "./identify-caller";

/** Lowest first. Each role can do all that those before it can. */
export const ROLES = ["viewer", "marketer", "manager", "owner"] as const satisfies Role[];

/** Who is acting in a tenant: a member, an API key, a platform admin on a support visit, or one at the console. */
export interface Actor {
  kind: "member" | "key" | "support" | "admin";
  name: string;
  role: Role;
  userId?: string;
  email?: string;
}

export interface ActorScope extends Scope {
  actor: Actor;
}

export function hasRole(actor: Actor, role: Role): boolean {
  return ROLES.indexOf(actor.role) >= ROLES.indexOf(role);
}

/** Does the work in the caller's tenant, if their role there is high enough. */
export function asActor<T>(app: App, caller: Caller, role: Role, work: (scope: ActorScope) => Promise<T>): Promise<T> {
  const { tenantId, actor } = authorise(caller, role);
  return inTenant(app, tenantId, (scope) => work({ ...scope, actor }));
}

export function authorise(caller: Caller, role: Role): { tenantId: string; actor: Actor } {
  if (caller.kind === "key")
    return { tenantId: caller.tenantId, actor: { kind: "key", name: `API key “${caller.name}”`, role: "owner" } };
  if (caller.kind !== "user") throw new Refusal("UNAUTHORIZED", "Sign in, or send a valid API key as a bearer token.");

  const { user, tenantId } = caller;
  const membership = user.memberships.find(({ tenant }) => tenant.id === tenantId);
  if (!membership) throw new Refusal("NOT_FOUND", "There is no such tenant, or you are not a member of it.");
  const actor: Actor = { kind: "member", name: user.name, role: membership.role, userId: user.id, email: user.email };
  if (!hasRole(actor, role)) throw new Refusal("FORBIDDEN", `This needs the ${role} role, and yours is ${actor.role}.`);
  return { tenantId: membership.tenant.id, actor };
}
