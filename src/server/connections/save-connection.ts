import { v7 as uuid } from "uuid";
import type { z } from "zod";
import type { JsonObject } from "@/flow/json";
import type { Prisma } from "../db/generated/client";
import { lock, type Scope } from "../db/scope";
import { found, Refusal } from "../refusal";
import { seal } from "../vault/seal";
import { type ConnectionType, connectionType } from "./connection-types";
import { placeOfSecret } from "./open-connection";

function checked<T>(field: string, schema: z.ZodType<T>, value: unknown): T {
  const result = schema.safeParse(value, { error: ({ input }) => (input === undefined ? "is needed" : undefined) });
  if (result.success) return result.data;
  const issues = result.error.issues.map(({ path, message }) => ({ path: [field, ...path.map(String)], message }));
  throw new Refusal(
    "BAD_REQUEST",
    issues.map(({ path, message }) => `${path.join(".")}: ${message}`).join("; "),
    issues,
  );
}

const sealed = (scope: Scope, id: string, type: ConnectionType, secret: string): string =>
  seal(scope.app.config.vaultKey, placeOfSecret(scope, id), checked("secret", type.secret, secret));

export async function createConnection(
  scope: Scope,
  input: { type: string; name: string; secret: string; settings?: JsonObject },
): Promise<{ id: string }> {
  const type = connectionType(input.type);
  const id = uuid();
  return scope.tx.connection.create({
    data: {
      id,
      type: input.type,
      name: input.name,
      settings: checked("settings", type.settings, input.settings ?? {}) as Prisma.InputJsonObject,
      sealedSecret: sealed(scope, id, type, input.secret),
      createdAt: scope.now,
      updatedAt: scope.now,
    },
    select: { id: true },
  });
}

export async function updateConnection(
  scope: Scope,
  input: { id: string; name?: string; secret?: string; settings?: JsonObject },
): Promise<{ id: string }> {
  // Two changes at once could otherwise pair one's address with the other's secret.
  await lock(scope, "connections");
  const { id, ...stored } = found(await scope.tx.connection.findFirst({ where: { id: input.id } }), "connection");
  const type = connectionType(stored.type);
  const before = type.settings.parse(stored.settings);
  const settings = checked("settings", type.settings, input.settings ?? before);
  const redirectsSecret = Object.keys({ ...before, ...settings }).some(
    (key) => before[key] !== settings[key] && !type.harmlessSettings?.includes(key),
  );
  if (redirectsSecret && input.secret === undefined) {
    const message = "Enter the secret again, since this changes where or how it is sent.";
    throw new Refusal("BAD_REQUEST", message, [{ path: ["secret"], message }]);
  }
  await scope.tx.connection.updateMany({
    where: { id },
    data: {
      name: input.name,
      settings: settings as Prisma.InputJsonObject,
      sealedSecret: input.secret === undefined ? undefined : sealed(scope, id, type, input.secret),
      updatedAt: scope.now,
    },
  });
  return { id };
}
