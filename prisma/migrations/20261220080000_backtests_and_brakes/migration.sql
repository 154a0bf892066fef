ALTER TABLE "refunds" ADD COLUMN     "lines" JSONB;

ALTER TABLE "messages" ADD COLUMN     "layoutId" UUID,
ADD COLUMN     "slots" JSONB;

ALTER TABLE "refused_entries" ADD COLUMN     "at" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP;

ALTER TABLE "tenants" ADD COLUMN     "brake" JSONB NOT NULL DEFAULT '{}',
ADD COLUMN     "brakeRevision" INTEGER NOT NULL DEFAULT 0,
ADD COLUMN     "brakedFlowIds" UUID[] DEFAULT ARRAY[]::UUID[];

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

CREATE TABLE "backtest_journeys" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "backtestId" UUID NOT NULL,
    "contactId" UUID,
    "journey" JSONB NOT NULL,

    CONSTRAINT "backtest_journeys_pkey" PRIMARY KEY ("tenantId","id")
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

CREATE TABLE "flow_changes" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "flowId" UUID NOT NULL,
    "id" UUID NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "versionId" UUID,
    "paused" BOOLEAN NOT NULL,

    CONSTRAINT "flow_changes_pkey" PRIMARY KEY ("tenantId","flowId","id")
);

CREATE TABLE "layouts" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "html" TEXT NOT NULL,
    "text" TEXT NOT NULL,

    CONSTRAINT "layouts_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "refusal_totals" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "flowId" UUID NOT NULL,
    "day" DATE NOT NULL,
    "code" TEXT NOT NULL,
    "count" INTEGER NOT NULL,

    CONSTRAINT "refusal_totals_pkey" PRIMARY KEY ("tenantId","flowId","day","code")
);

CREATE INDEX "backtests_tenantId_flowId_id_idx" ON "backtests"("tenantId", "flowId", "id");

CREATE INDEX "profile_changes_tenantId_contactId_idx" ON "profile_changes"("tenantId", "contactId");

CREATE INDEX "backtest_journeys_tenantId_backtestId_idx" ON "backtest_journeys"("tenantId", "backtestId");

CREATE INDEX "backtest_journeys_tenantId_contactId_idx" ON "backtest_journeys"("tenantId", "contactId");

CREATE INDEX "brakes_tenantId_flowId_id_idx" ON "brakes"("tenantId", "flowId", "id");

CREATE INDEX "messages_tenantId_flowId_createdAt_idx" ON "messages"("tenantId", "flowId", "createdAt");

CREATE INDEX "refused_entries_tenantId_flowId_at_idx" ON "refused_entries"("tenantId", "flowId", "at");

ALTER TABLE "backtests" ADD CONSTRAINT "backtests_tenantId_flowId_fkey" FOREIGN KEY ("tenantId", "flowId") REFERENCES "flows"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "profile_changes" ADD CONSTRAINT "profile_changes_tenantId_contactId_fkey" FOREIGN KEY ("tenantId", "contactId") REFERENCES "contacts"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "backtest_journeys" ADD CONSTRAINT "backtest_journeys_tenantId_backtestId_fkey" FOREIGN KEY ("tenantId", "backtestId") REFERENCES "backtests"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "backtest_journeys" ADD CONSTRAINT "backtest_journeys_tenantId_contactId_fkey" FOREIGN KEY ("tenantId", "contactId") REFERENCES "contacts"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "brakes" ADD CONSTRAINT "brakes_tenantId_flowId_fkey" FOREIGN KEY ("tenantId", "flowId") REFERENCES "flows"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "flow_changes" ADD CONSTRAINT "flow_changes_tenantId_flowId_fkey" FOREIGN KEY ("tenantId", "flowId") REFERENCES "flows"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "layouts" ADD CONSTRAINT "layouts_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "refusal_totals" ADD CONSTRAINT "refusal_totals_tenantId_flowId_fkey" FOREIGN KEY ("tenantId", "flowId") REFERENCES "flows"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL isolate_tenants('backtests');
CALL isolate_tenants('profile_changes');
CALL isolate_tenants('backtest_journeys');
CALL isolate_tenants('brakes');
CALL isolate_tenants('flow_changes');
CALL isolate_tenants('layouts');
CALL isolate_tenants('refusal_totals');

-- An upgrade must not stop a flow that was sending, so tenants that exist turn the brake on themselves.
UPDATE tenants SET brake = '{"volume":{"on":false},"bounces":{"on":false},"complaints":{"on":false},"blanks":{"on":false}}';

-- A contact's row says when their present consent was given. The one that it replaces is kept for backtests.
CREATE FUNCTION keep_earlier_consent() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO profile_changes ("tenantId", id, "contactId", at, change)
  SELECT OLD."tenantId", gen_random_uuid(), OLD.id, coalesce(at, OLD."createdAt"), jsonb_build_object('set', jsonb_build_object(key, was))
  FROM (VALUES
    ('emailConsent', OLD."emailConsent", OLD."emailConsentAt", (OLD."emailConsent", OLD."emailConsentAt") IS DISTINCT FROM (NEW."emailConsent", NEW."emailConsentAt")),
    ('smsConsent', OLD."smsConsent", OLD."smsConsentAt", (OLD."smsConsent", OLD."smsConsentAt") IS DISTINCT FROM (NEW."smsConsent", NEW."smsConsentAt"))
  ) AS consent (key, was, at, replaced) WHERE replaced AND was <> 'unknown';
  RETURN NULL;
END $$;
CREATE TRIGGER keep_earlier_consent AFTER UPDATE OF "emailConsent", "smsConsent" ON contacts FOR EACH ROW
  WHEN (OLD."emailConsent" <> 'unknown' OR OLD."smsConsent" <> 'unknown') EXECUTE FUNCTION keep_earlier_consent();

UPDATE refused_entries r SET at = e."receivedAt" FROM events e WHERE e."tenantId" = r."tenantId" AND e.id = r."eventId";

-- A version went live when it was approved or, if it needed no approval, when it was made.
INSERT INTO flow_changes ("tenantId", "flowId", id, at, "versionId", paused)
SELECT v."tenantId", v."flowId", v.id, coalesce(a."decidedAt", v."createdAt"), v.id,
  coalesce(f."pausedAt" < coalesce(a."decidedAt", v."createdAt"), false)
FROM flow_versions v JOIN flows f ON f."tenantId" = v."tenantId" AND f.id = v."flowId"
LEFT JOIN approvals a ON a."tenantId" = v."tenantId" AND a."flowVersionId" = v.id AND a.kind = 'flow'
WHERE a.id IS NULL OR a.status = 'approved'
ON CONFLICT DO NOTHING;

-- Only the present pause or archiving left a time behind. A flow restored from the archive has its last edit instead.
INSERT INTO flow_changes ("tenantId", "flowId", id, at, "versionId", paused)
SELECT f."tenantId", f.id, gen_random_uuid(),
  coalesce(f."pausedAt", f."archivedAt", greatest(f."updatedAt", c.latest + interval '1 millisecond')), f."liveVersionId", f."pausedAt" IS NOT NULL
FROM flows f JOIN (SELECT "tenantId", "flowId", max(at) AS latest FROM flow_changes GROUP BY 1, 2) c ON c."tenantId" = f."tenantId" AND c."flowId" = f.id
WHERE f."pausedAt" IS NOT NULL OR f."liveVersionId" IS NULL;

INSERT INTO chores ("tenantId", name, subject, "dueAt") SELECT DISTINCT "tenantId", 'prune-refusals', '', now() FROM flow_changes;
