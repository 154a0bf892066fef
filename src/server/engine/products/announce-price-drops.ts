import { CHECKOUT_EVENTS, PRODUCT_EVENTS } from "@/flow/facts";
import { toMajor, toMinor } from "@/flow/money";
import { UNIT_MS } from "@/flow/time";
import type { Product, TenantScope } from "@/server/platform/db";
import { emitProductEvents } from "./product-events";

const INTEREST_DAYS = 30;
const INTEREST_EVENTS = ["Product Viewed", "Product Added", ...Object.values(CHECKOUT_EVENTS)];
/** A sale's largest falls come first, as nobody is told of more than one a day. */
const PRODUCTS_AT_ONCE = 1_000;

interface Drop extends Pick<Product, "sku" | "name" | "currency"> {
  contactId: string;
  price: number;
  droppedFrom: number;
}

/**
 * Tells of lower prices those who lately viewed a product or left it in a basket, and have bought neither it nor
 * another variant of it. Returns whether there may be more to tell of.
 */
export async function announcePriceDrops(scope: TenantScope): Promise<boolean> {
  const { tx, now } = scope;
  const cheaper = await tx.$queryRaw<{ sku: string }[]>`
    SELECT sku FROM products WHERE "droppedFrom" IS NOT NULL ORDER BY price::float8 / "droppedFrom" LIMIT ${PRODUCTS_AT_ONCE}`;
  if (cheaper.length === 0) return false;
  const skus = cheaper.map(({ sku }) => sku);
  const since = new Date(now.getTime() - INTEREST_DAYS * UNIT_MS.days);
  const drops = await tx.$queryRaw<Drop[]>`
    WITH dropped AS MATERIALIZED (
      SELECT p.*, coalesce(p."parentSku", p.sku) AS family FROM products p JOIN catalogue c USING (sku)
      WHERE sku = ANY(${skus}::text[]) AND c."inStock"
    ), names AS (
      SELECT DISTINCT sku, name FROM (
        SELECT sku, unnest(ARRAY['sku ' || sku, 'sku ' || family, 'variant ' || "variantId", 'sku ' || "productId"]) AS name FROM dropped) every
    ), interested AS (
      SELECT DISTINCT e."contactId", names.sku FROM events e,
        jsonb_array_elements(CASE WHEN jsonb_typeof(payload #> '{properties,products}') = 'array'
          THEN payload #> '{properties,products}' ELSE jsonb_build_array(payload -> 'properties') END) item,
        unnest(ARRAY['variant ' || (item ->> 'variant_id'), 'sku ' || CASE WHEN item ->> 'variant_id' IS NULL OR item ->> 'sku' <> ''
          THEN coalesce(nullif(item ->> 'sku', ''), item ->> 'product_id') END]) seen (name), names
      WHERE names.name = seen.name AND e.name = ANY(${INTEREST_EVENTS}::text[]) AND e."contactId" IS NOT NULL AND e."occurredAt" >= ${since})
    SELECT DISTINCT ON ("contactId") "contactId", sku, name, currency, price::float8, "droppedFrom"::float8
    FROM interested i JOIN dropped d USING (sku)
    WHERE NOT EXISTS (
      SELECT FROM orders o JOIN resolved_lines l ON l."orderId" = o.id JOIN products bought ON bought.sku = l."catalogueSku"
      WHERE o."contactId" = i."contactId" AND NOT o.cancelled AND coalesce(bought."parentSku", bought.sku) = d.family
    ) AND NOT EXISTS (
      SELECT FROM events told WHERE told."contactId" = i."contactId" AND told.name = ${PRODUCT_EVENTS.cheaper} AND told.source = 'catalogue'
        AND (told."occurredAt" > ${now}::timestamptz - interval '1 day' OR (told."occurredAt" >= ${since}
          AND told.payload #>> '{properties,sku}' = d.sku AND (told.payload #>> '{properties,price}')::numeric <= d.price / ${toMinor(1, scope.tenant.currency)}::numeric)))
    ORDER BY "contactId", price::float8 / "droppedFrom", sku`;
  await emitProductEvents(
    scope,
    PRODUCT_EVENTS.cheaper,
    drops.map(({ contactId, sku, name, currency, price, droppedFrom }) => ({
      contactId,
      messageId: `price-drop:${contactId}:${now.toISOString().slice(0, 10)}`,
      properties: {
        ...{ sku, name, currency, price: toMajor(price, currency), previous_price: toMajor(droppedFrom, currency) },
        percent: Math.floor((100 * (droppedFrom - price)) / droppedFrom),
      },
    })),
  );
  await tx.product.updateMany({ where: { sku: { in: skus } }, data: { droppedFrom: null } });
  return skus.length === PRODUCTS_AT_ONCE;
}
