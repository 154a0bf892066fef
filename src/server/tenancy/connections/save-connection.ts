import { v7 as uuid } from "uuid";
import type { z } from "zod";
import type { JsonObject } from "@/flow/json";
import { found, RequestError, scheduleChore } from "@/server/platform";
import { lock, type Prisma, type Role } from "@/server/platform/db";
import { type Actor, type ActorScope, hasRole } from "../auth/actor";
import { CHANNEL_CONNECTION_TYPES } from "./channel-types";
import type { ConnectionType } from "./connection-settings";
import { connectionType } from "./connection-types";
import { refuseRestricted } from "./restrict-connections";
import { type ConnectionSecrets, hasSeveralSecrets, readableSecrets, sealSecrets } from "./sealed-secrets";
import { isStoreType } from "./store-types";
import { webhookUrl } from "./webhook-url";

interface Changes {
  secret?: string;
  /** `null` removes it. */
  apiKey?: string | null;
  webhookSecret?: string;
  settings?: JsonObject;
  lowestRole?: Role;
}

function parseField<T>(field: string, schema: z.ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value, { error: ({ input }) => (input === undefined ? "is needed" : undefined) });
  if (result.success) return result.data;
  const issues = result.error.issues.map(({ path, message }) => ({ path: [field, ...path.map(String)], message }));
  throw new RequestError(
    "BAD_REQUEST",
    issues.map(({ path, message }) => `${path.join(".")}: ${message}`).join("; "),
    issues,
  );
}

const fieldError = (field: string, message: string) =>
  new RequestError("BAD_REQUEST", message, [{ path: [field], message }]);

function checkedRole(actor: Actor, { lowestRole }: Changes): Role | undefined {
  if (lowestRole && !hasRole(actor, lowestRole))
    throw fieldError("lowestRole", `Only an ${lowestRole} can restrict a connection to ${lowestRole}s.`);
  return lowestRole;
}

function changedSecrets(
  type: ConnectionType,
  before: ConnectionSecrets,
  { secret, apiKey, webhookSecret }: Changes,
): ConnectionSecrets {
  const after = { ...before };
  if (secret !== undefined) after.secret = parseField("secret", type.secret, secret);
  if (webhookSecret !== undefined) {
    if (!type.webhookSecret) throw fieldError("webhookSecret", `A connection to ${type.label} takes no webhookSecret.`);
    after.webhookSecret = parseField("webhookSecret", type.webhookSecret, webhookSecret);
  }
  if (apiKey === undefined) return after;
  if (!type.apiKey) throw fieldError("apiKey", `A connection to ${type.label} takes no apiKey, only a secret.`);
  return { ...after, apiKey: apiKey === null ? undefined : parseField("apiKey", type.apiKey, apiKey) };
}

/** Only a store may be created without a secret, because it may issue one only after it has our webhook URL. */
export async function createConnection(
  scope: ActorScope,
  input: Changes & { type: string; name: string },
): Promise<{ id: string; webhookUrl?: string }> {
  const type = connectionType(input.type);
  const id = uuid();
  await scope.tx.connection.create({
    data: {
      id,
      type: input.type,
      name: input.name,
      settings: parseField("settings", type.settings, input.settings ?? {}) as Prisma.InputJsonObject,
      lowestRole: checkedRole(scope.actor, input),
      sealedSecret: await sealSecrets(scope, { id, type: input.type }, changedSecrets(type, { secret: "" }, input)),
      createdAt: scope.now,
      updatedAt: scope.now,
    },
  });
  return isStoreType(input.type) ? { id, webhookUrl: webhookUrl(scope, id) } : { id };
}

export async function updateConnection(
  scope: ActorScope,
  input: Changes & { id: string; name?: string },
): Promise<{ id: string }> {
  // Without the lock, concurrent updates could pair one's URL with the other's secret.
  await lock(scope, "connections");
  const stored = found(await scope.tx.connection.findFirst({ where: { id: input.id } }), "connection");
  refuseRestricted(scope.actor, stored);
  const type = connectionType(stored.type);
  const before = type.settings.parse(stored.settings);
  const settings = parseField("settings", type.settings, input.settings ?? before);
  const redirectsSecret = Object.keys({ ...before, ...settings }).some(
    (key) => before[key] !== settings[key] && !type.harmlessSettings?.includes(key),
  );
  if (redirectsSecret && input.secret === undefined)
    throw fieldError("secret", "Enter the secret again, since this changes where or how it is sent.");
  const keepsSecrets = [input.secret, input.apiKey, input.webhookSecret].every((given) => given === undefined);
  const mayKeepSome = !keepsSecrets && hasSeveralSecrets(stored.type);
  const secrets = mayKeepSome ? await readableSecrets(scope, stored) : { secret: "" };
  if (redirectsSecret && secrets.apiKey && input.apiKey === undefined)
    throw fieldError("apiKey", "Enter the API key again, since this changes where it is sent.");

  await scope.tx.connection.updateMany({
    where: { id: stored.id },
    data: {
      name: input.name,
      settings: settings as Prisma.InputJsonObject,
      lowestRole: checkedRole(scope.actor, input),
      sealedSecret: keepsSecrets ? undefined : await sealSecrets(scope, stored, changedSecrets(type, secrets, input)),
      updatedAt: scope.now,
    },
  });
  if (stored.type in CHANNEL_CONNECTION_TYPES) await scheduleChore(scope, "check-channels");
  return { id: stored.id };
}
