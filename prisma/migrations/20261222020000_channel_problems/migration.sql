ALTER TABLE "messages" ADD COLUMN "endReason" TEXT;

CREATE TABLE "channel_problems" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "channel" "Channel" NOT NULL,
    "kind" TEXT NOT NULL,
    "reason" TEXT NOT NULL,
    "fingerprint" TEXT NOT NULL,
    "isPlatform" BOOLEAN NOT NULL,
    "failures" INTEGER NOT NULL,
    "since" TIMESTAMPTZ(3) NOT NULL,
    "retryAt" TIMESTAMPTZ(3),

    CONSTRAINT "channel_problems_pkey" PRIMARY KEY ("tenantId","channel")
);

ALTER TABLE "channel_problems" ADD CONSTRAINT "channel_problems_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL isolate_tenants('channel_problems');

CREATE TRIGGER add_to_agenda AFTER UPDATE OR DELETE ON channel_problems EXECUTE FUNCTION add_to_agenda();
