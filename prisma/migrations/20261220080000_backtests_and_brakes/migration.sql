ALTER TABLE "tenants" ADD COLUMN     "brake" JSONB NOT NULL DEFAULT '{}';

CREATE TABLE "backtests" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "flowId" UUID NOT NULL,
    "definition" JSONB NOT NULL,
    "sealed" TEXT,
    "options" JSONB NOT NULL,
    "status" TEXT NOT NULL,
    "progress" DOUBLE PRECISION NOT NULL DEFAULT 0,
    "result" JSONB,
    "message" TEXT,
    "createdBy" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "finishedAt" TIMESTAMPTZ(3),

    CONSTRAINT "backtests_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "profile_changes" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "contactId" UUID NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "change" JSONB NOT NULL,
    "sealed" TEXT,

    CONSTRAINT "profile_changes_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "brakes" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "flowId" UUID NOT NULL,
    "cause" TEXT NOT NULL,
    "reason" TEXT NOT NULL,
    "figures" JSONB NOT NULL,
    "trippedAt" TIMESTAMPTZ(3) NOT NULL,
    "outcome" TEXT,
    "decidedBy" TEXT,
    "decidedAt" TIMESTAMPTZ(3),

    CONSTRAINT "brakes_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE INDEX "backtests_tenantId_flowId_id_idx" ON "backtests"("tenantId", "flowId", "id");

CREATE INDEX "profile_changes_tenantId_contactId_idx" ON "profile_changes"("tenantId", "contactId");

CREATE INDEX "brakes_tenantId_flowId_id_idx" ON "brakes"("tenantId", "flowId", "id");

ALTER TABLE "backtests" ADD CONSTRAINT "backtests_tenantId_flowId_fkey" FOREIGN KEY ("tenantId", "flowId") REFERENCES "flows"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "profile_changes" ADD CONSTRAINT "profile_changes_tenantId_contactId_fkey" FOREIGN KEY ("tenantId", "contactId") REFERENCES "contacts"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "brakes" ADD CONSTRAINT "brakes_tenantId_flowId_fkey" FOREIGN KEY ("tenantId", "flowId") REFERENCES "flows"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL isolate_tenants('backtests');
CALL isolate_tenants('profile_changes');
CALL isolate_tenants('brakes');
