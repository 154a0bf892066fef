ALTER TABLE "approvals" ADD COLUMN     "sealed" TEXT;

ALTER TABLE "connections" ADD COLUMN     "lowestRole" "Role" NOT NULL DEFAULT 'marketer';

ALTER TABLE "contacts" ADD COLUMN     "secrets" JSONB;

ALTER TABLE "fields" ADD COLUMN     "compliance" TEXT[] DEFAULT ARRAY[]::TEXT[],
ADD COLUMN     "encryption" JSONB,
ADD COLUMN     "reason" TEXT NOT NULL DEFAULT '',
ADD COLUMN     "sensitivity" TEXT NOT NULL DEFAULT 'internal';

ALTER TABLE "segments" ADD COLUMN     "sealed" TEXT;

ALTER TABLE "events" ADD COLUMN     "sealed" TEXT;

ALTER TABLE "flows" ADD COLUMN     "sealed" TEXT;

ALTER TABLE "flow_versions" ADD COLUMN     "sealed" TEXT;

ALTER TABLE "imports" ADD COLUMN     "sealed" TEXT;

ALTER TABLE "import_chunks" ADD COLUMN     "sealed" TEXT;

ALTER TABLE "import_rows" ADD COLUMN     "sealed" TEXT;

ALTER TABLE "messages" ADD COLUMN     "bodyRemovedAfter" INTEGER,
ADD COLUMN     "sealed" TEXT;

ALTER TABLE "runs" ADD COLUMN     "sealed" TEXT,
ADD COLUMN     "stepsRemovedAfter" INTEGER;

ALTER TABLE "steps" ADD COLUMN     "sealed" TEXT;

ALTER TABLE "tenants" ADD COLUMN     "conversion" JSONB,
ADD COLUMN     "encryptedFields" JSONB,
ADD COLUMN     "hasErasures" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "hasSpentIds" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "keyVersion" INTEGER NOT NULL DEFAULT 1,
ADD COLUMN     "retention" JSONB NOT NULL DEFAULT '{}',
ADD COLUMN     "retentionPass" JSONB,
ADD COLUMN     "rotation" JSONB;

CREATE TABLE "data_keys" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "purpose" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "master" TEXT NOT NULL,
    "wrapped" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "data_keys_pkey" PRIMARY KEY ("tenantId","purpose","version")
);

CREATE TABLE "erasures" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "hash" TEXT NOT NULL,
    "erasedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "erasures_pkey" PRIMARY KEY ("tenantId","hash")
);

CREATE TABLE "spent_ids" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "hash" TEXT NOT NULL,

    CONSTRAINT "spent_ids_pkey" PRIMARY KEY ("tenantId","hash")
);

ALTER TABLE "data_keys" ADD CONSTRAINT "data_keys_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "erasures" ADD CONSTRAINT "erasures_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "spent_ids" ADD CONSTRAINT "spent_ids_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL isolate_tenants('data_keys');
CALL isolate_tenants('erasures');
CALL isolate_tenants('spent_ids');
