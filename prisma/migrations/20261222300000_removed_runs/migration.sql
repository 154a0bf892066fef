-- This adds tables, views and a function. It reads and rewrites nothing.
CREATE TABLE "removed_runs" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "flowId" UUID NOT NULL,
    "versionId" UUID NOT NULL,
    "contactId" UUID,
    "eventId" UUID,
    "cause" TEXT,
    "orderId" TEXT,
    "heldOut" BOOLEAN NOT NULL,
    "startedAt" TIMESTAMPTZ(3) NOT NULL,
    "endedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "removed_runs_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE TABLE "removed_messages" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "runId" UUID,
    "flowId" UUID NOT NULL,
    "nodeId" TEXT NOT NULL,
    "variant" TEXT,
    "contactId" UUID,
    "to" TEXT NOT NULL,
    "transactional" BOOLEAN NOT NULL,
    "sentAt" TIMESTAMPTZ(3) NOT NULL,
    "openedAt" TIMESTAMPTZ(3),
    "clickedAt" TIMESTAMPTZ(3),
    "complainedAt" TIMESTAMPTZ(3),

    CONSTRAINT "removed_messages_pkey" PRIMARY KEY ("tenantId","id")
);

CREATE INDEX "removed_runs_tenantId_contactId_flowId_idx" ON "removed_runs"("tenantId", "contactId", "flowId");

CREATE INDEX "removed_runs_tenantId_flowId_cause_idx" ON "removed_runs"("tenantId", "flowId", "cause");

CREATE INDEX "removed_runs_tenantId_eventId_idx" ON "removed_runs"("tenantId", "eventId") WHERE ("eventId" IS NOT NULL);

CREATE INDEX "removed_messages_tenantId_contactId_idx" ON "removed_messages"("tenantId", "contactId");

CREATE INDEX "removed_messages_tenantId_to_idx" ON "removed_messages"("tenantId", "to");

CREATE INDEX "removed_messages_tenantId_flowId_idx" ON "removed_messages"("tenantId", "flowId") WHERE (variant IS NOT NULL);

ALTER TABLE "removed_runs" ADD CONSTRAINT "removed_runs_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "removed_messages" ADD CONSTRAINT "removed_messages_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL isolate_tenants('removed_runs');
CALL isolate_tenants('removed_messages');

-- Whatever decides from the past reads these two, so that retention changes no decision.
CREATE VIEW run_history WITH (security_invoker) AS
  SELECT "tenantId", id, "flowId", "versionId", "contactId", "eventId", cause, trigger #>> '{order,id}' AS "orderId",
    "heldOut", "startedAt", "endedAt"
  FROM runs
  UNION ALL
  SELECT "tenantId", id, "flowId", "versionId", "contactId", "eventId", cause, "orderId", "heldOut", "startedAt", "endedAt"
  FROM removed_runs;

CREATE VIEW message_history WITH (security_invoker) AS
  SELECT "tenantId", id, "runId", "flowId", "nodeId", variant, "contactId", "to", transactional, status, "createdAt",
    "sentAt", "openedAt", "clickedAt"
  FROM messages
  UNION ALL
  SELECT "tenantId", id, "runId", "flowId", "nodeId", variant, "contactId", "to", transactional, 'sent'::"MessageStatus", "sentAt",
    "sentAt", "openedAt", "clickedAt"
  FROM removed_messages;

GRANT SELECT ON run_history, message_history TO millrace_app;

-- Call it just before deleting the rows of `counted` whose `id_column` is among `ids`. It adds to the reports' tallies
-- what the deletion will take away, so that only the totals of lists go down. recount_tallies would lose these counts.
CREATE FUNCTION keep_report_tallies(counted text, id_column text, ids uuid[]) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE tally_statement(
    format('SELECT * FROM (%s) every (tenant, kind, subject, node, variant, state, at, n) WHERE at IS NOT NULL OR kind = ''deliveries''',
      (SELECT query FROM tally_queries() WHERE source = counted)),
    format('(SELECT *, 1 AS sign FROM %I WHERE %I = ANY($1))', counted, id_column), false) USING ids;
END $$;
