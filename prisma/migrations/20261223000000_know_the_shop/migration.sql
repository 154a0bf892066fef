ALTER TYPE "ApprovalKind" ADD VALUE 'coupon';

ALTER TABLE "orders" ADD COLUMN     "changedAt" TIMESTAMPTZ(3),
ADD COLUMN     "details" JSONB,
ADD COLUMN     "storeId" UUID;

ALTER TABLE "order_lines" ADD COLUMN     "variantId" TEXT;

ALTER TABLE "products" ADD COLUMN     "announceAt" TIMESTAMPTZ(3),
ADD COLUMN     "categories" TEXT[] DEFAULT ARRAY[]::TEXT[],
ADD COLUMN     "changedAt" TIMESTAMPTZ(3),
ADD COLUMN     "droppedFrom" BIGINT,
ADD COLUMN     "imageUrl" TEXT,
ADD COLUMN     "inStock" BOOLEAN NOT NULL DEFAULT true,
ADD COLUMN     "listed" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "option" TEXT,
ADD COLUMN     "parentSku" TEXT,
ADD COLUMN     "productId" TEXT,
ADD COLUMN     "regrouped" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "removed" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "seenAt" TIMESTAMPTZ(3),
ADD COLUMN     "stock" INTEGER,
ADD COLUMN     "storeId" UUID,
ADD COLUMN     "url" TEXT,
ADD COLUMN     "variantId" TEXT;

ALTER TABLE "refunds" ADD COLUMN     "paidAmount" DOUBLE PRECISION,
ADD COLUMN     "paidCurrency" TEXT;

ALTER TABLE "tenants" ADD COLUMN     "hasCatalogue" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "hasCoupons" BOOLEAN NOT NULL DEFAULT false;

CREATE TABLE "product_waits" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "sku" TEXT NOT NULL,
    "contactId" UUID NOT NULL,
    "askedAt" TIMESTAMPTZ(3) NOT NULL,
    "wasSoldOut" BOOLEAN NOT NULL,

    CONSTRAINT "product_waits_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "coupons" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "key" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "offer" JSONB,
    "storeId" UUID,
    "currency" TEXT,
    "approvalId" UUID,
    "approvedAt" TIMESTAMPTZ(3),
    "problem" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "deletedAt" TIMESTAMPTZ(3),

    CONSTRAINT "coupons_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "coupon_codes" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "couponId" UUID NOT NULL,
    "code" TEXT NOT NULL,
    "lookup" TEXT NOT NULL,
    "expiresAt" TIMESTAMPTZ(3),
    "discountId" TEXT,
    "givenAt" TIMESTAMPTZ(3),
    "flowId" UUID,
    "redeemedBy" UUID,

    CONSTRAINT "coupon_codes_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "coupon_grants" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "messageId" UUID NOT NULL,
    "codeId" UUID NOT NULL,
    "runId" UUID NOT NULL,
    "contactId" UUID,

    CONSTRAINT "coupon_grants_pkey" PRIMARY KEY ("tenantId","messageId","codeId")
);

CREATE TABLE "checkouts" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "externalId" TEXT NOT NULL,
    "contactId" UUID NOT NULL,
    "startedAt" TIMESTAMPTZ(3) NOT NULL,
    "closedAt" TIMESTAMPTZ(3),
    "bought" BOOLEAN NOT NULL DEFAULT false,
    "orderId" TEXT,

    CONSTRAINT "checkouts_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "store_links" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "address" TEXT NOT NULL,
    "sealedSecret" TEXT NOT NULL,
    "approvalHash" TEXT,
    "approvalUntil" TIMESTAMPTZ(3),
    "connectedAt" TIMESTAMPTZ(3) NOT NULL,
    "regroupedAt" TIMESTAMPTZ(3),
    "sync" JSONB NOT NULL,

    CONSTRAINT "store_links_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "store_states" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "storeId" UUID NOT NULL,
    "kind" TEXT NOT NULL,
    "externalId" TEXT NOT NULL,
    "state" JSONB NOT NULL,

    CONSTRAINT "store_states_pkey" PRIMARY KEY ("tenantId","externalId","kind","storeId")
);

CREATE TABLE "store_parts" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "storeId" UUID NOT NULL,
    "parentId" TEXT NOT NULL,
    "partId" TEXT NOT NULL,
    "position" BIGINT NOT NULL,
    "value" JSONB NOT NULL,

    CONSTRAINT "store_parts_pkey" PRIMARY KEY ("tenantId","storeId","parentId","partId")
);

CREATE INDEX "product_waits_tenantId_sku_id_idx" ON "product_waits"("tenantId", "sku", "id");

CREATE INDEX "product_waits_tenantId_contactId_idx" ON "product_waits"("tenantId", "contactId");

CREATE UNIQUE INDEX "coupons_tenantId_key_key" ON "coupons"("tenantId", "key") WHERE ("deletedAt" IS NULL);

CREATE INDEX "coupon_codes_tenantId_couponId_givenAt_idx" ON "coupon_codes"("tenantId", "couponId", "givenAt");

CREATE INDEX "coupon_codes_free" ON "coupon_codes"("tenantId", "couponId", "expiresAt", "id") WHERE (("givenAt" IS NULL) AND ("redeemedBy" IS NULL));

CREATE UNIQUE INDEX "coupon_codes_tenantId_lookup_key" ON "coupon_codes"("tenantId", "lookup");

CREATE INDEX "coupon_grants_tenantId_runId_idx" ON "coupon_grants"("tenantId", "runId");

CREATE INDEX "coupon_grants_tenantId_codeId_idx" ON "coupon_grants"("tenantId", "codeId");

CREATE INDEX "coupon_grants_tenantId_contactId_idx" ON "coupon_grants"("tenantId", "contactId");

CREATE INDEX "checkouts_tenantId_externalId_idx" ON "checkouts"("tenantId", "externalId");

CREATE INDEX "checkouts_tenantId_contactId_idx" ON "checkouts"("tenantId", "contactId");

CREATE INDEX "products_tenantId_parentSku_idx" ON "products"("tenantId", "parentSku") WHERE ("parentSku" IS NOT NULL);

CREATE INDEX "products_tenantId_productId_idx" ON "products"("tenantId", "productId") WHERE ("productId" IS NOT NULL);

CREATE INDEX "products_tenantId_variantId_idx" ON "products"("tenantId", "variantId") WHERE ("variantId" IS NOT NULL);

ALTER TABLE "product_waits" ADD CONSTRAINT "product_waits_tenantId_contactId_fkey" FOREIGN KEY ("tenantId", "contactId") REFERENCES "contacts"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "coupons" ADD CONSTRAINT "coupons_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "coupon_codes" ADD CONSTRAINT "coupon_codes_tenantId_couponId_fkey" FOREIGN KEY ("tenantId", "couponId") REFERENCES "coupons"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "coupon_grants" ADD CONSTRAINT "coupon_grants_tenantId_codeId_fkey" FOREIGN KEY ("tenantId", "codeId") REFERENCES "coupon_codes"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "checkouts" ADD CONSTRAINT "checkouts_tenantId_contactId_fkey" FOREIGN KEY ("tenantId", "contactId") REFERENCES "contacts"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "store_links" ADD CONSTRAINT "store_links_tenantId_id_fkey" FOREIGN KEY ("tenantId", "id") REFERENCES "connections"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "store_states" ADD CONSTRAINT "store_states_tenantId_storeId_fkey" FOREIGN KEY ("tenantId", "storeId") REFERENCES "connections"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "store_parts" ADD CONSTRAINT "store_parts_tenantId_storeId_fkey" FOREIGN KEY ("tenantId", "storeId") REFERENCES "connections"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL isolate_tenants('product_waits');
CALL isolate_tenants('checkouts');
CALL isolate_tenants('coupons');
CALL isolate_tenants('coupon_codes');
CALL isolate_tenants('coupon_grants');
CALL isolate_tenants('store_links');
CALL isolate_tenants('store_states');
CALL isolate_tenants('store_parts');

-- Products as rules, emails and screens see them. A variant has its parent's categories as well as its own, and its
-- parent's link and picture where it has none.
CREATE VIEW catalogue WITH (security_invoker) AS
  SELECT p."tenantId", p.id, p.sku, p."parentSku", p."productId", p."variantId", p.name, p.price, p.currency, p.stock, p.listed,
    CASE WHEN NOT p.listed THEN array_remove(ARRAY[p.category], NULL)
      WHEN parent.categories IS NULL OR parent.categories <@ p.categories THEN p.categories
      ELSE p.categories || ARRAY(SELECT name FROM unnest(parent.categories) name WHERE name <> ALL(p.categories))
    END AS categories,
    coalesce(p.url, parent.url) AS url, coalesce(p."imageUrl", parent."imageUrl") AS "imageUrl",
    p."inStock" AND NOT p.removed AND parent.removed IS NOT TRUE AS "inStock",
    p.removed OR parent.removed IS TRUE AS removed
  FROM products p LEFT JOIN products parent ON parent."tenantId" = p."tenantId" AND parent.sku = p."parentSku";

-- Order lines, each with the SKU of the listed product that it means. `Catalogue.find` does the same in memory.
CREATE VIEW resolved_lines WITH (security_invoker) AS
  SELECT l.*, coalesce(variant.sku, named.sku, parent.sku) AS "catalogueSku"
  FROM order_lines l
  LEFT JOIN products variant ON variant."tenantId" = l."tenantId" AND variant."variantId" = l."variantId"
  LEFT JOIN products named ON named."tenantId" = l."tenantId" AND named.sku = coalesce(l.sku, l."productId") AND named.listed
  LEFT JOIN products parent ON parent."tenantId" = l."tenantId" AND parent."productId" = l."productId" AND parent."variantId" IS NULL;

GRANT SELECT ON catalogue, resolved_lines TO millrace_app;
