import { isDeepStrictEqual } from "node:util";
import { NIL } from "uuid";
import type { FlowDefinition } from "@/flow/definition";
import {
  type ContactFacts,
  type Order,
  type OrderDetails,
  PRODUCT_EVENTS,
  PURCHASE_EVENT,
  type RunTrigger,
} from "@/flow/facts";
import { compileProgram, type Program } from "@/flow/interpreter/program";
import { newRunState, type RunContext, type RunState } from "@/flow/interpreter/run-state";
import { isObject, type JsonObject, readKey } from "@/flow/json";
import { toMajor, toMinor } from "@/flow/money";
import type { TriggerSpec } from "@/flow/node-type";
import { contactFacts, openContact } from "@/server/audience";
import { isOrderChange, loadCatalogue, orderFacts, WITH_LINES } from "@/server/commerce";
import { RunContexts } from "@/server/engine";
import { found, openRow } from "@/server/platform";
import type { TenantScope } from "@/server/platform/db";
import { itemsInTrigger } from "@/flow/orders/catalogue";
import { detailsOf } from "@/flow/orders/order-change";

/** The input for a test. Anything omitted is generated, or taken from the latest real event. */
export interface SampleInput {
  contactId?: string;
  /** One of the contact's own orders, by the shop's id for it. */
  orderId?: string;
  /** The products of a made-up order. */
  skus?: string[];
  /** The event's properties, or the trigger's data for a non-event trigger. */
  data?: JsonObject;
  triggerNodeId?: string;
}

export interface SampleRun {
  program: Program;
  run: RunState;
  runContext: RunContext;
  spec: TriggerSpec | undefined;
}

/** Stands in where the catalogue has nothing. */
const SAMPLE_PRODUCT = {
  sku: "SAMPLE-1",
  parentSku: null,
  name: "Sample product",
  categories: [],
  url: null,
  imageUrl: null,
  inStock: true,
  stock: null,
};
const SAMPLE_DETAILS: OrderDetails = {
  number: "1001",
  status: "paid",
  fulfilment: "unfulfilled",
  source: "web",
  discountCodes: [],
};

function sampleContact({ now, tenant }: TenantScope): ContactFacts {
  const names = { externalId: "sample", email: "sample@example.com", firstName: "Sample", lastName: "Customer" };
  return {
    id: NIL,
    ...names,
    phone: null,
    timezone: tenant.timezone,
    attributes: {},
    tags: [],
    emailConsent: "unknown",
    createdAt: now.toISOString(),
  };
}

async function sampleOrder({ tx, tenant: { currency } }: TenantScope, skus: string[] | undefined): Promise<Order> {
  const products = await tx.product.findMany({
    where: skus ? { sku: { in: skus } } : { removed: false, inStock: true },
    orderBy: { id: "asc" },
    take: skus ? undefined : 1,
  });
  const items = (skus ?? [products[0]?.sku ?? "SAMPLE-1"]).map((sku) => {
    const product = products.find((candidate) => candidate.sku === sku);
    const price = product ? toMajor(product.price, product.currency) : 10;
    return {
      sku,
      productId: null,
      name: product?.name ?? "Sample product",
      category: product?.category ?? null,
      quantity: 1,
      price,
    };
  });
  return {
    id: "SAMPLE-1001",
    total: toMajor(
      items.reduce((sum, { price }) => sum + toMinor(price, currency), 0),
      currency,
    ),
    currency,
    items,
    ...SAMPLE_DETAILS,
  };
}

async function sampleTrigger(
  scope: TenantScope,
  spec: TriggerSpec | undefined,
  { contactId, orderId, skus, data }: SampleInput,
  decrypt: boolean,
): Promise<RunTrigger & { wasSealed?: boolean }> {
  const { tx, now } = scope;
  const name = spec?.on === "event" ? spec.name : PURCHASE_EVENT;
  if (!spec || (spec.on === "event" && (name === PURCHASE_EVENT || isOrderChange(name)))) {
    const real =
      orderId &&
      found(await tx.order.findFirst({ where: { externalId: orderId, contactId }, include: WITH_LINES }), "order");
    const { orderedAt: _orderedAt, ...order } = real
      ? orderFacts(real)
      : { ...(await sampleOrder(scope, skus)), orderedAt: now };
    const { id, total, currency } = order;
    return {
      order,
      event: { name, properties: { order_id: id, total, currency, ...data } },
    };
  }
  if (Object.values<string>(PRODUCT_EVENTS).includes(name)) {
    const { items, currency } = await sampleOrder(scope, skus);
    const { sku = null, name: title = null, price = 0 } = items[0] ?? {};
    const fall = name === PRODUCT_EVENTS.cheaper && { price, previous_price: price * 1.25, percent: 20, currency };
    return {
      event: { name, properties: { sku, name: title, ...fall, ...data } },
      product: { ...SAMPLE_PRODUCT, price, currency },
    };
  }
  if (spec.on === "event") {
    const latest = await tx.event.findFirst({
      where: { name: spec.name, status: "processed" },
      orderBy: { id: "desc" },
    });
    const properties =
      data ?? readKey((latest && decrypt ? openRow(scope, "events", latest) : latest)?.payload, "properties");
    const wasSealed = !data && !isDeepStrictEqual(properties, readKey(latest?.payload, "properties"));
    return { event: { name: spec.name, properties: isObject(properties) ? properties : {} }, wasSealed };
  }
  const defaultData: Partial<Record<TriggerSpec["on"], JsonObject>> = {
    webhook: { method: "POST", headers: {}, query: {}, body: {} },
    schedule: { scheduledAt: now.toISOString() },
    date: { date: now.toISOString().slice(0, 10) },
  };
  return { data: data ?? (spec.on === "manual" ? spec.sample : defaultData[spec.on]) };
}

function hasContact(spec: TriggerSpec | undefined): boolean {
  if (spec?.on === "webhook") return !!spec.emailPath;
  return spec?.on !== "schedule" || !!spec.segmentId;
}

/**
 * Builds an in-memory run of a draft from the tenant's real data. Encrypted values are masked unless `decrypt` is set, in
 * which case the caller must mask them in whatever it returns.
 */
export async function sampleRun(
  scope: TenantScope,
  definition: FlowDefinition,
  sample: SampleInput,
  { flowId = NIL, decrypt = false }: { flowId?: string; decrypt?: boolean } = {},
): Promise<SampleRun> {
  const program = compileProgram(definition, scope.app.nodes);
  const start = program.triggers.find(({ nodeId }) => nodeId === sample.triggerNodeId) ?? program.triggers[0];
  const row = sample.contactId
    ? found(await scope.tx.contact.findFirst({ where: { id: sample.contactId } }), "contact")
    : undefined;
  const real = row && contactFacts(decrypt ? openContact(scope, row) : row);
  const contact = real ?? (hasContact(start?.spec) ? sampleContact(scope) : null);
  const { wasSealed, ...given } = await sampleTrigger(scope, start?.spec, sample, decrypt);
  const resolved = (await loadCatalogue(scope, () => itemsInTrigger(given))).trigger(given);
  const trigger = { ...resolved, product: resolved.product ?? given.product };

  const runContexts = await RunContexts.load(scope, [program], real ? [real.id] : [], "latest");
  const { order } = trigger;
  if (order && contact && !sample.orderId)
    runContexts.addOrder(contact.id, {
      ...order,
      totalMinor: toMinor(order.total, order.currency),
      orderedAt: scope.now.getTime(),
      details: detailsOf(order),
    });
  const runContext = runContexts.of(contact);
  const run = newRunState({ id: crypto.randomUUID(), flowId, trigger }, start?.nodeId ?? "", runContext);
  if (wasSealed) run.context.secret = "trigger";
  return { program, runContext, spec: start?.spec, run };
}
