import { randomBytes } from "node:crypto";
import { ZodError } from "zod";
import type { JsonObject } from "@/flow/json";
import { UNIT_MS } from "@/flow/time";
import { checkContactLimit } from "@/server/audience";
import { type App, RequestError, scheduleChore, throwFieldError } from "@/server/platform";
import { asJson, inTenant, lock, type TenantScope } from "@/server/platform/db";
import {
  type ActorScope,
  type AuthorisedActor,
  createConnection,
  hashSecret,
  inActorScope,
  refuseRestricted,
  sameSecret,
  type StoreType,
  webhookUrl,
} from "@/server/tenancy";
import { findStore, STORES } from "../find-store";
import { type ShopFacts, type StoreApi, StoreBusy, type StoreCredentials, StoreProblem } from "../store-api";
import { accessTo, readCredentials, sealCredentials } from "./store-link";
import { NEW_SYNC, syncOf } from "./sync-state";

const APPROVAL_LIFE_MS = UNIT_MS.hours;

interface ConnectInput {
  type: StoreType;
  address: string;
  /** Without them, the answer has the store's approval page. */
  credentials?: StoreCredentials;
  /** A store that is here already, to give it an API or new credentials. */
  id?: string;
}

const newSecret = (): string => randomBytes(24).toString("base64url");

async function orFieldError<T>(field: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof ZodError)
      throwFieldError(["address"], "What answers at this address is not that kind of store.");
    if (error instanceof StoreProblem) throwFieldError([field], error.message);
    if (error instanceof StoreBusy)
      throw new RequestError("TOO_MANY_REQUESTS", "The store is busy. Try again in a minute.");
    throw error;
  }
}

function checkedCredentials({ form }: StoreApi, given: StoreCredentials): StoreCredentials {
  const entries = form.credentialFields.map(({ key, label }) => {
    const value = given[key]?.trim() ?? "";
    if (!/^[!-~]{4,500}$/.test(value))
      throwFieldError(
        ["credentials", key],
        value ? `That is not a ${label.toLowerCase()}. Copy it again.` : `${label} is needed.`,
      );
    return [key, value] as const;
  });
  return Object.fromEntries(entries);
}

/** The store that is meant: the one named, or the one that has this address already. */
async function findMeant(scope: ActorScope, { type, id }: ConnectInput, address: string) {
  const holder = await scope.tx.storeLink.findFirst({ where: { address, connection: { type } } });
  if (id && holder && holder.id !== id)
    throwFieldError(["address"], "Another of your stores is connected to this address.");
  const meantId = id ?? holder?.id;
  if (!meantId) return undefined;
  const store = await findStore(scope, meantId);
  refuseRestricted(scope.actor, store);
  if (store.type !== type) throwFieldError(["type"], `This store is of the type ${store.type}.`);
  return store;
}

/** Every WooCommerce shop numbers its orders alike, so a second one gets a prefix. */
async function settingsFor({ tx }: TenantScope, type: StoreType): Promise<JsonObject> {
  const others = await tx.connection.findMany({ where: { type }, select: { settings: true } });
  const taken = others.map(({ settings }) => (settings as JsonObject).orderPrefix);
  let number = 2;
  while (taken.includes(`${number}-`)) number++;
  return taken.includes("") ? { orderPrefix: `${number}-` } : {};
}

async function saveLink(
  scope: TenantScope,
  id: string,
  address: string,
  given: { credentials: StoreCredentials; shop: ShopFacts | null } | { approvalHash: string },
): Promise<void> {
  const { tx, now, tenant } = scope;
  await tx.$executeRaw`SELECT FROM store_links WHERE id = ${id}::uuid FOR NO KEY UPDATE`;
  const stored = await tx.storeLink.findFirst({ where: { id } });
  const isSameShop = stored?.address === address;
  const sync = isSameShop ? syncOf(stored) : { ...NEW_SYNC, step: stored ? syncOf(stored).step : 0 };
  const webhookSecret = (isSameShop && (await readCredentials(scope, stored))?.webhookSecret) || newSecret();
  const data = {
    address,
    connectedAt: isSameShop && stored.sealedSecret ? stored.connectedAt : now,
    ...("credentials" in given
      ? {
          sealedSecret: await sealCredentials(scope, id, { ...given.credentials, webhookSecret }),
          sync: asJson({ ...sync, step: sync.step + 1, shop: given.shop, checkedAt: null, problem: null }),
          ...{ approvalHash: null, approvalUntil: null },
        }
      : {
          // Credentials are never sent to another address than the one they were given for.
          sealedSecret: isSameShop ? stored.sealedSecret : "",
          sync: asJson(sync),
          ...{ ...given, approvalUntil: new Date(now.getTime() + APPROVAL_LIFE_MS) },
        }),
  };
  await tx.storeLink.upsert({
    where: { tenantId_id: { tenantId: tenant.id, id } },
    create: { id, ...data },
    update: data,
  });
  if ("credentials" in given) await scheduleChore(scope, "sync-store", now, id);
}

/** Checks the credentials with the store, with no transaction open, and then has its history read in the background. */
export async function connectStore(
  { app, ...authorised }: AuthorisedActor & { app: App },
  input: ConnectInput,
): Promise<{ id: string; approvalUrl?: string }> {
  const { type } = input;
  const { api } = STORES[type];
  if (!api) throwFieldError(["type"], "This kind of store is connected by its webhooks.");
  const address = await orFieldError("address", () => api.toAddress(input.address));
  const known = await inActorScope(app, authorised, async (scope) => {
    const store = await findMeant(scope, input, address);
    if (!store) await checkContactLimit(scope);
    return store;
  });
  const credentials = input.credentials || !api.approval ? checkedCredentials(api, input.credentials ?? {}) : undefined;
  const settings = (known?.settings ?? {}) as JsonObject;
  const access = credentials && accessTo({ app }, { connectionId: known?.id ?? "", address, credentials, settings });
  const shop = access ? await orFieldError("credentials", () => api.check(access)) : null;
  if (!credentials && !app.config.appUrl.startsWith("https:"))
    throwFieldError(
      ["credentials"],
      "The store hands its keys only to an https address, and Millrace has none. Paste a key.",
    );

  return inActorScope(app, authorised, async (scope) => {
    await lock(scope, "connections");
    const name = (shop?.name.trim() || new URL(address).host).slice(0, 200);
    const { id } =
      (await findMeant(scope, input, address)) ??
      (await createConnection(scope, { type, name, settings: await settingsFor(scope, type) }));
    const token = newSecret();
    await saveLink(scope, id, address, credentials ? { credentials, shop } : { approvalHash: hashSecret(token) });
    if (credentials) return { id };
    const returnUrl = `${app.config.appUrl}/t/${scope.tenant.id}/stores/${id}`;
    return {
      id,
      approvalUrl: api.approval?.url(address, { token, callbackUrl: `${webhookUrl(scope, id)}/approval`, returnUrl }),
    };
  });
}

/** Takes the credentials that a store posts once its owner has approved. They are checked in the background. */
export function receiveApproval(app: App, tenantId: string, id: string, body: unknown): Promise<void> {
  return inTenant(app, tenantId, async (scope) => {
    const { api } = STORES[(await findStore(scope, id)).type];
    const link = await scope.tx.storeLink.findFirst({ where: { id, approvalUntil: { gt: scope.now } } });
    const given = await orFieldError("body", () => api?.approval?.read(body));
    if (!api || !given || !link?.approvalHash || !sameSecret(hashSecret(given.token), link.approvalHash))
      throw new RequestError("UNAUTHORIZED", "No approval is awaited with this token. Connect the store again.");
    await saveLink(scope, id, link.address, { credentials: checkedCredentials(api, given.credentials), shop: null });
  });
}
