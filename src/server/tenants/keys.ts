import { hashSecret, newSecret } from "../auth/secrets";
import type { Key } from "../db/generated/client";
import { page, type Page, type PageInput } from "../db/page";
import type { Scope } from "../db/scope";
import { found } from "../refusal";

const VISIBLE_LENGTH = 10;

/** The only time that an API key is seen whole. A write key sits in web pages, so it is no secret and stays visible. */
export async function createKey(
  { tx, now }: Scope,
  { kind, name }: Pick<Key, "kind" | "name">,
): Promise<{ id: string; key: string }> {
  const key = newSecret(kind === "api" ? "mr_sk" : "mr_wk");
  const visible = kind === "api" ? key.slice(0, VISIBLE_LENGTH) : key;
  const { id } = await tx.key.create({ data: { kind, name, hash: hashSecret(key), visible, createdAt: now } });
  return { id, key };
}

export function listKeys({ tx }: Scope, input: PageInput): Promise<Page<Key>> {
  return page(
    input,
    () => tx.key.count(),
    (window) => tx.key.findMany(window),
  );
}

export async function revokeKey({ tx, now }: Scope, { id }: { id: string }): Promise<{ id: string }> {
  found(await tx.key.findFirst({ where: { id } }), "key");
  await tx.key.updateMany({ where: { id, revokedAt: null }, data: { revokedAt: now } });
  return { id };
}
