-- The tenant of the current transaction; null outside one, so that no policy matches.
CREATE FUNCTION current_tenant() RETURNS uuid LANGUAGE sql STABLE PARALLEL SAFE
  RETURN nullif(current_setting('millrace.tenant', true), '')::uuid;

CREATE TYPE "Role" AS ENUM ('viewer', 'marketer', 'manager', 'owner');

CREATE TYPE "KeyKind" AS ENUM ('api', 'write');

CREATE TYPE "Consent" AS ENUM ('subscribed', 'unsubscribed', 'unknown');

CREATE TYPE "EventStatus" AS ENUM ('pending', 'processed', 'duplicate', 'rejected');

CREATE TYPE "ContentStatus" AS ENUM ('pending', 'published', 'declined');

CREATE TYPE "RunStatus" AS ENUM ('running', 'waiting', 'completed', 'exited', 'failed', 'cancelled');

CREATE TYPE "Channel" AS ENUM ('email', 'sms');

CREATE TYPE "MessageStatus" AS ENUM ('queued', 'held', 'sent', 'skipped', 'failed', 'unknown');

CREATE TYPE "ApprovalKind" AS ENUM ('flow', 'template', 'step');

CREATE TYPE "ApprovalStatus" AS ENUM ('pending', 'approved', 'rejected', 'expired');

CREATE TYPE "FieldType" AS ENUM ('text', 'number', 'boolean', 'date');

CREATE TABLE "users" (
    "id" UUID NOT NULL,
    "email" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "passwordHash" TEXT NOT NULL,
    "isAdmin" BOOLEAN NOT NULL DEFAULT false,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "users_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "rate_limits" (
    "key" TEXT NOT NULL,
    "count" INTEGER NOT NULL,
    "until" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "rate_limits_pkey" PRIMARY KEY ("key")
);

CREATE TABLE "tenants" (
    "id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "timezone" TEXT NOT NULL,
    "currency" TEXT NOT NULL,
    "country" TEXT,
    "requireApproval" BOOLEAN NOT NULL,
    "demo" BOOLEAN NOT NULL DEFAULT false,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "messaging" JSONB NOT NULL DEFAULT '{}',
    "linkSecret" TEXT NOT NULL DEFAULT (gen_random_uuid())::text,

    CONSTRAINT "tenants_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "memberships" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "userId" UUID NOT NULL,
    "role" "Role" NOT NULL,

    CONSTRAINT "memberships_pkey" PRIMARY KEY ("tenantId","userId")
);

CREATE TABLE "keys" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "kind" "KeyKind" NOT NULL,
    "name" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "visible" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "revokedAt" TIMESTAMPTZ(3),

    CONSTRAINT "keys_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "contacts" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "externalId" TEXT,
    "email" TEXT,
    "firstName" TEXT,
    "lastName" TEXT,
    "phone" TEXT,
    "timezone" TEXT,
    "attributes" JSONB NOT NULL DEFAULT '{}',
    "tags" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "emailConsent" "Consent" NOT NULL DEFAULT 'unknown',
    "emailConsentAt" TIMESTAMPTZ(3),
    "emailConsentSource" TEXT,
    "emailConsentExplicit" BOOLEAN NOT NULL DEFAULT false,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "smsConsent" "Consent" NOT NULL DEFAULT 'unknown',
    "smsConsentAt" TIMESTAMPTZ(3),
    "smsConsentSource" TEXT,

    CONSTRAINT "contacts_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "events" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "seq" BIGSERIAL NOT NULL,
    "messageId" TEXT,
    "type" TEXT NOT NULL,
    "name" TEXT,
    "payload" JSONB NOT NULL,
    "status" "EventStatus" NOT NULL,
    "reason" TEXT,
    "historic" BOOLEAN NOT NULL DEFAULT false,
    "source" TEXT,
    "lineage" UUID[] DEFAULT ARRAY[]::UUID[],
    "contactId" UUID,
    "occurredAt" TIMESTAMPTZ(3) NOT NULL,
    "receivedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "events_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "orders" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "externalId" TEXT NOT NULL,
    "contactId" UUID NOT NULL,
    "total" BIGINT NOT NULL,
    "refunded" BIGINT NOT NULL DEFAULT 0,
    "cancelled" BOOLEAN NOT NULL DEFAULT false,
    "currency" TEXT NOT NULL,
    "orderedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "orders_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "order_lines" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "orderId" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "sku" TEXT,
    "productId" TEXT,
    "name" TEXT,
    "category" TEXT,
    "quantity" DOUBLE PRECISION NOT NULL,
    "price" BIGINT NOT NULL,

    CONSTRAINT "order_lines_pkey" PRIMARY KEY ("tenantId","orderId","position")
);

CREATE TABLE "products" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "sku" TEXT NOT NULL,
    "name" TEXT,
    "category" TEXT,
    "price" BIGINT NOT NULL,
    "currency" TEXT NOT NULL,

    CONSTRAINT "products_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "segments" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "rule" JSONB NOT NULL,
    "dueAt" TIMESTAMPTZ(3),
    "cursor" UUID,
    "settling" BOOLEAN NOT NULL DEFAULT true,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "segments_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "templates" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "templates_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "template_versions" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "templateId" UUID NOT NULL,
    "number" INTEGER NOT NULL,
    "subject" TEXT NOT NULL,
    "body" TEXT NOT NULL,
    "bodyType" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "approvedAt" TIMESTAMPTZ(3),
    "design" JSONB,

    CONSTRAINT "template_versions_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "flows" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "draft" JSONB NOT NULL,
    "revision" INTEGER NOT NULL DEFAULT 1,
    "updatedBy" TEXT,
    "archivedAt" TIMESTAMPTZ(3),
    "liveVersionId" UUID,
    "pausedAt" TIMESTAMPTZ(3),
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "updatedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "flows_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "flow_versions" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "flowId" UUID NOT NULL,
    "number" INTEGER NOT NULL,
    "definition" JSONB NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "createdBy" TEXT NOT NULL,
    "moveWaiting" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "flow_versions_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "triggers" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "flowId" UUID NOT NULL,
    "nodeId" TEXT NOT NULL,
    "secret" TEXT,
    "dueAt" TIMESTAMPTZ(3),
    "cursor" UUID,
    "firedAt" TIMESTAMPTZ(3),

    CONSTRAINT "triggers_pkey" PRIMARY KEY ("tenantId","flowId","nodeId")
);

CREATE TABLE "connections" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "type" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "settings" JSONB NOT NULL,
    "sealedSecret" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "updatedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "connections_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "content" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "key" TEXT NOT NULL,
    "title" TEXT NOT NULL,
    "body" TEXT NOT NULL,
    "author" TEXT,
    "status" "ContentStatus" NOT NULL,
    "runId" UUID NOT NULL,
    "nodeId" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "publishedAt" TIMESTAMPTZ(3),

    CONSTRAINT "content_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "refused_entries" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "eventId" UUID NOT NULL,
    "flowId" UUID NOT NULL,
    "contactId" UUID,
    "code" TEXT NOT NULL,
    "reason" TEXT NOT NULL,

    CONSTRAINT "refused_entries_pkey" PRIMARY KEY ("tenantId","eventId","flowId")
);

CREATE TABLE "runs" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "flowId" UUID NOT NULL,
    "versionId" UUID NOT NULL,
    "cohortId" UUID NOT NULL,
    "contactId" UUID,
    "eventId" UUID,
    "cause" TEXT,
    "status" "RunStatus" NOT NULL,
    "nodeId" TEXT,
    "trigger" JSONB NOT NULL,
    "context" JSONB NOT NULL,
    "wakeAt" TIMESTAMPTZ(3),
    "waitingFor" TEXT,
    "signal" JSONB,
    "eventSeq" BIGINT,
    "eventAt" TIMESTAMPTZ(3) NOT NULL,
    "error" JSONB,
    "startedAt" TIMESTAMPTZ(3) NOT NULL,
    "endedAt" TIMESTAMPTZ(3),
    "endReason" TEXT,
    "heldOut" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "runs_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "steps" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "runId" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "nodeId" TEXT NOT NULL,
    "exit" TEXT,
    "data" JSONB,
    "replaces" BOOLEAN NOT NULL,
    "reason" TEXT NOT NULL,
    "error" JSONB,
    "startedAt" TIMESTAMPTZ(3) NOT NULL,
    "finishedAt" TIMESTAMPTZ(3) NOT NULL,
    "durationMs" DOUBLE PRECISION NOT NULL,
    "logs" JSONB,

    CONSTRAINT "steps_pkey" PRIMARY KEY ("tenantId","runId","position")
);

CREATE TABLE "messages" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "runId" UUID,
    "nodeId" TEXT NOT NULL,
    "flowId" UUID NOT NULL,
    "contactId" UUID,
    "to" TEXT NOT NULL,
    "subject" TEXT NOT NULL,
    "html" TEXT,
    "text" TEXT NOT NULL,
    "headers" JSONB NOT NULL DEFAULT '{}',
    "source" JSONB,
    "status" "MessageStatus" NOT NULL,
    "reason" TEXT,
    "dueAt" TIMESTAMPTZ(3),
    "batchId" UUID,
    "from" TEXT,
    "provider" TEXT,
    "providerId" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "sentAt" TIMESTAMPTZ(3),
    "openedAt" TIMESTAMPTZ(3),
    "clickedAt" TIMESTAMPTZ(3),
    "channel" "Channel" NOT NULL DEFAULT 'email',
    "transactional" BOOLEAN NOT NULL DEFAULT false,
    "topicId" UUID,
    "variant" TEXT,
    "deliveredAt" TIMESTAMPTZ(3),
    "bouncedAt" TIMESTAMPTZ(3),
    "complainedAt" TIMESTAMPTZ(3),
    "unsubscribedAt" TIMESTAMPTZ(3),

    CONSTRAINT "messages_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "batches" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "flowId" UUID NOT NULL,
    "from" TEXT NOT NULL,
    "account" TEXT NOT NULL,
    "openAttempts" INTEGER NOT NULL,
    "attempts" INTEGER NOT NULL,
    "dueAt" TIMESTAMPTZ(3) NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "channel" "Channel" NOT NULL DEFAULT 'email',

    CONSTRAINT "batches_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "approvals" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "kind" "ApprovalKind" NOT NULL,
    "status" "ApprovalStatus" NOT NULL,
    "title" TEXT NOT NULL,
    "details" TEXT,
    "flowId" UUID,
    "flowVersionId" UUID,
    "templateVersionId" UUID,
    "runId" UUID,
    "nodeId" TEXT,
    "requestedById" UUID,
    "requestedBy" TEXT,
    "decidedBy" TEXT,
    "comment" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "expiresAt" TIMESTAMPTZ(3),
    "decidedAt" TIMESTAMPTZ(3),

    CONSTRAINT "approvals_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "visitors" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "anonymousId" TEXT NOT NULL,
    "contactId" UUID NOT NULL,

    CONSTRAINT "visitors_pkey" PRIMARY KEY ("tenantId","anonymousId")
);

CREATE TABLE "fields" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "key" TEXT NOT NULL,
    "label" TEXT NOT NULL,
    "type" "FieldType" NOT NULL,

    CONSTRAINT "fields_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "refunds" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "orderExternalId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "amount" DOUBLE PRECISION,
    "cumulative" BOOLEAN NOT NULL,
    "cancels" BOOLEAN NOT NULL,

    CONSTRAINT "refunds_pkey" PRIMARY KEY ("tenantId","orderExternalId","key")
);

CREATE TABLE "segment_members" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "segmentId" UUID NOT NULL,
    "contactId" UUID NOT NULL,

    CONSTRAINT "segment_members_pkey" PRIMARY KEY ("tenantId","segmentId","contactId")
);

CREATE TABLE "stale_contacts" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "contactId" UUID NOT NULL,
    "quiet" BOOLEAN NOT NULL,
    "lineage" UUID[],
    "since" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "stale_contacts_pkey" PRIMARY KEY ("tenantId","contactId")
);

CREATE TABLE "deliveries" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "connectionId" UUID NOT NULL,
    "topic" TEXT NOT NULL,
    "outcome" TEXT NOT NULL,
    "reason" TEXT NOT NULL,
    "eventId" UUID,
    "receivedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "deliveries_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "imports" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "kind" TEXT NOT NULL,
    "fileName" TEXT NOT NULL,
    "status" TEXT NOT NULL,
    "size" INTEGER NOT NULL,
    "options" JSONB NOT NULL,
    "state" JSONB NOT NULL,
    "imported" INTEGER NOT NULL DEFAULT 0,
    "rejected" INTEGER NOT NULL DEFAULT 0,
    "message" TEXT,
    "dueAt" TIMESTAMPTZ(3),
    "createdBy" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "finishedAt" TIMESTAMPTZ(3),

    CONSTRAINT "imports_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "import_chunks" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "importId" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "bytes" BYTEA NOT NULL,

    CONSTRAINT "import_chunks_pkey" PRIMARY KEY ("tenantId","importId","position")
);

CREATE TABLE "import_rows" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "importId" UUID NOT NULL,
    "line" INTEGER NOT NULL,
    "cells" JSONB NOT NULL,
    "reason" TEXT,

    CONSTRAINT "import_rows_pkey" PRIMARY KEY ("tenantId","importId","line")
);

CREATE TABLE "suppressions" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "address" TEXT NOT NULL,
    "cause" TEXT NOT NULL,
    "detail" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "suppressions_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "topics" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "description" TEXT,

    CONSTRAINT "topics_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "topic_opt_outs" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "address" TEXT NOT NULL,
    "topicId" UUID NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "topic_opt_outs_pkey" PRIMARY KEY ("tenantId","address","topicId")
);

CREATE TABLE "sign_up_forms" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "settings" JSONB NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "sign_up_forms_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "sign_ups" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "formId" UUID NOT NULL,
    "email" TEXT NOT NULL,
    "firstName" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "confirmedAt" TIMESTAMPTZ(3),

    CONSTRAINT "sign_ups_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "sending_domains" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "providerId" TEXT,
    "status" TEXT NOT NULL,
    "records" JSONB NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "checkedAt" TIMESTAMPTZ(3),

    CONSTRAINT "sending_domains_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "touches" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "messageId" UUID NOT NULL,
    "kind" TEXT NOT NULL,
    "url" TEXT,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "machine" TEXT,
    "judgeAt" TIMESTAMPTZ(3),

    CONSTRAINT "touches_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "images" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "contentType" TEXT NOT NULL,
    "bytes" BYTEA NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "images_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE UNIQUE INDEX "users_email_key" ON "users"("email");

CREATE INDEX "memberships_userId_idx" ON "memberships"("userId");

CREATE UNIQUE INDEX "keys_hash_key" ON "keys"("hash");

CREATE INDEX "contacts_tenantId_email_idx" ON "contacts"("tenantId", "email");

CREATE INDEX "contacts_tenantId_phone_idx" ON "contacts"("tenantId", "phone") WHERE (phone IS NOT NULL);

CREATE UNIQUE INDEX "contacts_tenantId_externalId_key" ON "contacts"("tenantId", "externalId");

CREATE INDEX "events_tenantId_seq_idx" ON "events"("tenantId", "seq") WHERE (status = 'pending'::"EventStatus");

CREATE INDEX "events_tenantId_contactId_name_idx" ON "events"("tenantId", "contactId", "name") WHERE ("contactId" IS NOT NULL);

CREATE UNIQUE INDEX "events_tenantId_messageId_key" ON "events"("tenantId", "messageId");

CREATE INDEX "orders_tenantId_contactId_idx" ON "orders"("tenantId", "contactId");

CREATE UNIQUE INDEX "orders_tenantId_externalId_key" ON "orders"("tenantId", "externalId");

CREATE UNIQUE INDEX "products_tenantId_sku_key" ON "products"("tenantId", "sku");

CREATE UNIQUE INDEX "template_versions_tenantId_templateId_number_key" ON "template_versions"("tenantId", "templateId", "number");

CREATE UNIQUE INDEX "flow_versions_tenantId_flowId_number_key" ON "flow_versions"("tenantId", "flowId", "number");

CREATE UNIQUE INDEX "triggers_tenantId_secret_key" ON "triggers"("tenantId", "secret");

CREATE INDEX "content_tenantId_key_idx" ON "content"("tenantId", "key");

CREATE UNIQUE INDEX "content_tenantId_runId_nodeId_key" ON "content"("tenantId", "runId", "nodeId");

CREATE INDEX "refused_entries_tenantId_contactId_idx" ON "refused_entries"("tenantId", "contactId");

CREATE INDEX "runs_tenantId_flowId_id_idx" ON "runs"("tenantId", "flowId", "id");

CREATE INDEX "runs_tenantId_contactId_flowId_idx" ON "runs"("tenantId", "contactId", "flowId");

CREATE INDEX "runs_due" ON "runs"("tenantId", "flowId", "wakeAt") WHERE (("wakeAt" IS NOT NULL) AND ("waitingFor" <> 'call'::text));

CREATE INDEX "runs_calling" ON "runs"("tenantId", "flowId", "wakeAt") WHERE ("waitingFor" = 'call'::text);

CREATE INDEX "runs_by_cohort" ON "runs"("tenantId", "cohortId", "wakeAt") WHERE ("endedAt" IS NULL);

CREATE UNIQUE INDEX "runs_tenantId_eventId_flowId_key" ON "runs"("tenantId", "eventId", "flowId");

CREATE UNIQUE INDEX "runs_tenantId_flowId_cause_key" ON "runs"("tenantId", "flowId", "cause") WHERE (cause IS NOT NULL);

CREATE INDEX "messages_tenantId_flowId_id_idx" ON "messages"("tenantId", "flowId", "id");

CREATE INDEX "messages_due" ON "messages"("tenantId", "flowId", "dueAt") WHERE ("dueAt" IS NOT NULL);

CREATE INDEX "messages_tenantId_contactId_idx" ON "messages"("tenantId", "contactId");

CREATE INDEX "messages_tenantId_batchId_idx" ON "messages"("tenantId", "batchId") WHERE ("batchId" IS NOT NULL);

CREATE INDEX "messages_tenantId_to_idx" ON "messages"("tenantId", "to");

CREATE INDEX "messages_providerId_idx" ON "messages"("providerId") WHERE ("providerId" IS NOT NULL);

CREATE UNIQUE INDEX "messages_tenantId_runId_nodeId_to_key" ON "messages"("tenantId", "runId", "nodeId", "to");

CREATE INDEX "batches_tenantId_flowId_dueAt_idx" ON "batches"("tenantId", "flowId", "dueAt");

CREATE INDEX "approvals_tenantId_status_id_idx" ON "approvals"("tenantId", "status", "id");

CREATE INDEX "approvals_tenantId_runId_idx" ON "approvals"("tenantId", "runId");

CREATE INDEX "visitors_tenantId_contactId_idx" ON "visitors"("tenantId", "contactId");

CREATE UNIQUE INDEX "fields_tenantId_key_key" ON "fields"("tenantId", "key");

CREATE INDEX "segment_members_tenantId_contactId_idx" ON "segment_members"("tenantId", "contactId");

CREATE INDEX "stale_contacts_tenantId_since_idx" ON "stale_contacts"("tenantId", "since");

CREATE INDEX "deliveries_tenantId_connectionId_id_idx" ON "deliveries"("tenantId", "connectionId", "id");

CREATE UNIQUE INDEX "suppressions_tenantId_address_key" ON "suppressions"("tenantId", "address");

CREATE INDEX "sign_ups_tenantId_email_idx" ON "sign_ups"("tenantId", "email");

CREATE UNIQUE INDEX "sending_domains_name_key" ON "sending_domains"("name");

CREATE INDEX "touches_tenantId_messageId_idx" ON "touches"("tenantId", "messageId");

CREATE INDEX "touches_tenantId_judgeAt_idx" ON "touches"("tenantId", "judgeAt") WHERE ("judgeAt" IS NOT NULL);

ALTER TABLE "memberships" ADD CONSTRAINT "memberships_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "memberships" ADD CONSTRAINT "memberships_userId_fkey" FOREIGN KEY ("userId") REFERENCES "users"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "keys" ADD CONSTRAINT "keys_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "contacts" ADD CONSTRAINT "contacts_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "events" ADD CONSTRAINT "events_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "orders" ADD CONSTRAINT "orders_tenantId_contactId_fkey" FOREIGN KEY ("tenantId", "contactId") REFERENCES "contacts"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "order_lines" ADD CONSTRAINT "order_lines_tenantId_orderId_fkey" FOREIGN KEY ("tenantId", "orderId") REFERENCES "orders"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "products" ADD CONSTRAINT "products_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "segments" ADD CONSTRAINT "segments_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "templates" ADD CONSTRAINT "templates_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "template_versions" ADD CONSTRAINT "template_versions_tenantId_templateId_fkey" FOREIGN KEY ("tenantId", "templateId") REFERENCES "templates"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "flows" ADD CONSTRAINT "flows_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "flows" ADD CONSTRAINT "flows_tenantId_liveVersionId_fkey" FOREIGN KEY ("tenantId", "liveVersionId") REFERENCES "flow_versions"("tenantId", "id") ON DELETE NO ACTION ON UPDATE NO ACTION;

ALTER TABLE "flow_versions" ADD CONSTRAINT "flow_versions_tenantId_flowId_fkey" FOREIGN KEY ("tenantId", "flowId") REFERENCES "flows"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "triggers" ADD CONSTRAINT "triggers_tenantId_flowId_fkey" FOREIGN KEY ("tenantId", "flowId") REFERENCES "flows"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "connections" ADD CONSTRAINT "connections_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "content" ADD CONSTRAINT "content_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "refused_entries" ADD CONSTRAINT "refused_entries_tenantId_eventId_fkey" FOREIGN KEY ("tenantId", "eventId") REFERENCES "events"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "refused_entries" ADD CONSTRAINT "refused_entries_tenantId_contactId_fkey" FOREIGN KEY ("tenantId", "contactId") REFERENCES "contacts"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "runs" ADD CONSTRAINT "runs_tenantId_versionId_fkey" FOREIGN KEY ("tenantId", "versionId") REFERENCES "flow_versions"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "runs" ADD CONSTRAINT "runs_tenantId_contactId_fkey" FOREIGN KEY ("tenantId", "contactId") REFERENCES "contacts"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "steps" ADD CONSTRAINT "steps_tenantId_runId_fkey" FOREIGN KEY ("tenantId", "runId") REFERENCES "runs"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "messages" ADD CONSTRAINT "messages_tenantId_runId_fkey" FOREIGN KEY ("tenantId", "runId") REFERENCES "runs"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "batches" ADD CONSTRAINT "batches_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "approvals" ADD CONSTRAINT "approvals_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "approvals" ADD CONSTRAINT "approvals_tenantId_flowId_fkey" FOREIGN KEY ("tenantId", "flowId") REFERENCES "flows"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "approvals" ADD CONSTRAINT "approvals_tenantId_flowVersionId_fkey" FOREIGN KEY ("tenantId", "flowVersionId") REFERENCES "flow_versions"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "approvals" ADD CONSTRAINT "approvals_tenantId_templateVersionId_fkey" FOREIGN KEY ("tenantId", "templateVersionId") REFERENCES "template_versions"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "approvals" ADD CONSTRAINT "approvals_tenantId_runId_fkey" FOREIGN KEY ("tenantId", "runId") REFERENCES "runs"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "visitors" ADD CONSTRAINT "visitors_tenantId_contactId_fkey" FOREIGN KEY ("tenantId", "contactId") REFERENCES "contacts"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "fields" ADD CONSTRAINT "fields_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "refunds" ADD CONSTRAINT "refunds_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "segment_members" ADD CONSTRAINT "segment_members_tenantId_segmentId_fkey" FOREIGN KEY ("tenantId", "segmentId") REFERENCES "segments"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "segment_members" ADD CONSTRAINT "segment_members_tenantId_contactId_fkey" FOREIGN KEY ("tenantId", "contactId") REFERENCES "contacts"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "stale_contacts" ADD CONSTRAINT "stale_contacts_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "deliveries" ADD CONSTRAINT "deliveries_tenantId_connectionId_fkey" FOREIGN KEY ("tenantId", "connectionId") REFERENCES "connections"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "imports" ADD CONSTRAINT "imports_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "import_chunks" ADD CONSTRAINT "import_chunks_tenantId_importId_fkey" FOREIGN KEY ("tenantId", "importId") REFERENCES "imports"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "import_rows" ADD CONSTRAINT "import_rows_tenantId_importId_fkey" FOREIGN KEY ("tenantId", "importId") REFERENCES "imports"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "suppressions" ADD CONSTRAINT "suppressions_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "topics" ADD CONSTRAINT "topics_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "topic_opt_outs" ADD CONSTRAINT "topic_opt_outs_tenantId_topicId_fkey" FOREIGN KEY ("tenantId", "topicId") REFERENCES "topics"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "sign_up_forms" ADD CONSTRAINT "sign_up_forms_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "sign_ups" ADD CONSTRAINT "sign_ups_tenantId_formId_fkey" FOREIGN KEY ("tenantId", "formId") REFERENCES "sign_up_forms"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "sending_domains" ADD CONSTRAINT "sending_domains_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "touches" ADD CONSTRAINT "touches_tenantId_messageId_fkey" FOREIGN KEY ("tenantId", "messageId") REFERENCES "messages"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "images" ADD CONSTRAINT "images_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- An unfinished run always has a wake time or waits for a person.
ALTER TABLE runs ADD CONSTRAINT runs_never_stranded CHECK (
  CASE WHEN status IN ('running', 'waiting')
    THEN "waitingFor" IS NOT NULL AND ("wakeAt" IS NOT NULL OR "waitingFor" IN ('approval', 'resume'))
    ELSE "wakeAt" IS NULL AND "waitingFor" IS NULL END
);

-- The role under which all of a tenant's work is done. Roles belong to the whole cluster, so it may exist already.
DO $$
BEGIN
  IF NOT EXISTS (SELECT FROM pg_roles WHERE rolname = 'millrace_app') THEN
    CREATE ROLE millrace_app NOLOGIN NOBYPASSRLS;
  END IF;
EXCEPTION WHEN duplicate_object OR unique_violation THEN NULL;
END $$;

DO $$
BEGIN
  IF NOT pg_has_role('millrace_app',
    CASE WHEN current_setting('server_version_num')::int >= 160000 THEN 'SET' ELSE 'MEMBER' END) THEN
    GRANT millrace_app TO CURRENT_USER;
  END IF;
END $$;

-- Every migration that adds a tenant table calls this for it.
CREATE PROCEDURE isolate_tenants(tenant_table regclass) LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE format('ALTER TABLE %s ENABLE ROW LEVEL SECURITY', tenant_table);
  EXECUTE format('CREATE POLICY own_tenant ON %s USING ("tenantId" = current_tenant())', tenant_table);
  EXECUTE format('GRANT SELECT, INSERT, UPDATE, DELETE ON %s TO millrace_app', tenant_table);
END $$;

GRANT USAGE ON SCHEMA public TO millrace_app;
GRANT USAGE ON SEQUENCE events_seq_seq TO millrace_app;

ALTER TABLE tenants ENABLE ROW LEVEL SECURITY;
CREATE POLICY own_tenant ON tenants USING (id = current_tenant());
GRANT SELECT, UPDATE ON tenants TO millrace_app;

-- Scopes the rest of the transaction to one tenant, and returns that tenant.
CREATE FUNCTION enter_tenant(tenant uuid) RETURNS SETOF tenants LANGUAGE plpgsql AS $$
BEGIN
  PERFORM set_config('role', 'millrace_app', true), set_config('millrace.tenant', tenant::text, true);
  RETURN QUERY SELECT * FROM tenants WHERE id = tenant;
END $$;

-- The app's role cannot read users. This shows it the current tenant's members and no more.
CREATE VIEW members WITH (security_barrier) AS
  SELECT u.id, u.email, u.name, m.role FROM memberships m JOIN users u ON u.id = m."userId"
  WHERE m."tenantId" = current_tenant();
GRANT SELECT ON members TO millrace_app;

CALL isolate_tenants('memberships');
CALL isolate_tenants('keys');
CALL isolate_tenants('contacts');
CALL isolate_tenants('events');
CALL isolate_tenants('orders');
CALL isolate_tenants('order_lines');
CALL isolate_tenants('products');
CALL isolate_tenants('segments');
CALL isolate_tenants('templates');
CALL isolate_tenants('template_versions');
CALL isolate_tenants('flows');
CALL isolate_tenants('flow_versions');
CALL isolate_tenants('triggers');
CALL isolate_tenants('connections');
CALL isolate_tenants('content');
CALL isolate_tenants('refused_entries');
CALL isolate_tenants('runs');
CALL isolate_tenants('steps');
CALL isolate_tenants('messages');
CALL isolate_tenants('batches');
CALL isolate_tenants('approvals');
CALL isolate_tenants('visitors');
CALL isolate_tenants('fields');
CALL isolate_tenants('refunds');
CALL isolate_tenants('segment_members');
CALL isolate_tenants('stale_contacts');
CALL isolate_tenants('deliveries');
CALL isolate_tenants('imports');
CALL isolate_tenants('import_chunks');
CALL isolate_tenants('import_rows');
CALL isolate_tenants('suppressions');
CALL isolate_tenants('topics');
CALL isolate_tenants('topic_opt_outs');
CALL isolate_tenants('sign_up_forms');
CALL isolate_tenants('sign_ups');
CALL isolate_tenants('sending_domains');
CALL isolate_tenants('touches');
CALL isolate_tenants('images');

REVOKE UPDATE, DELETE ON flow_versions, template_versions FROM millrace_app;
GRANT UPDATE ("approvedAt") ON template_versions TO millrace_app;
