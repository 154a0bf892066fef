-- This reads `messages` and `runs` twice, and `contacts` once. It rewrites no table.
LOCK runs, messages IN ACCESS EXCLUSIVE MODE;

CREATE TABLE "outbox" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "flowId" UUID NOT NULL,
    "channel" "Channel" NOT NULL,
    "dueAt" TIMESTAMPTZ(3),

    CONSTRAINT "outbox_pkey" PRIMARY KEY ("tenantId","id")
);

INSERT INTO outbox ("tenantId", id, "flowId", channel, "dueAt")
SELECT "tenantId", id, "flowId", channel, "dueAt" FROM messages
WHERE status = 'held' OR (status = 'queued' AND "batchId" IS NULL);

CREATE INDEX "outbox_due" ON "outbox"("tenantId", "channel", "flowId", "dueAt") WHERE ("dueAt" IS NOT NULL);

ALTER TABLE "outbox" ADD CONSTRAINT "outbox_tenantId_id_fkey" FOREIGN KEY ("tenantId", "id") REFERENCES "messages"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL isolate_tenants('outbox');

ALTER TABLE "batches" ADD COLUMN "messageIds" UUID[], ADD COLUMN "words" TEXT;

-- The words are read once, moments after they are written, so compressing them would be wasted.
ALTER TABLE batches ALTER words SET STORAGE EXTERNAL, ALTER words SET STATISTICS 0, ALTER "messageIds" SET STORAGE EXTERNAL;

UPDATE batches b SET "messageIds" = ARRAY(
  SELECT id FROM messages WHERE "tenantId" = b."tenantId" AND "batchId" = b.id AND status = 'queued' ORDER BY id);

ALTER TABLE "messages" DROP COLUMN "dueAt", DROP COLUMN "batchId", ADD COLUMN "versionId" UUID;

ALTER TABLE "layouts" ADD COLUMN "links" JSONB;

CREATE INDEX "runs_awaiting_event" ON "runs"("tenantId", "contactId") WHERE ("waitingFor" = 'event'::text);

CREATE TABLE "set_asides" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "job" TEXT NOT NULL,
    "subject" TEXT NOT NULL,
    "attempts" INTEGER NOT NULL,
    "cause" TEXT NOT NULL,
    "retryAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "set_asides_pkey" PRIMARY KEY ("tenantId","job","subject")
);

ALTER TABLE "set_asides" ADD CONSTRAINT "set_asides_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL isolate_tenants('set_asides');

CREATE UNLOGGED TABLE "name_locks" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "hash" BIGINT NOT NULL,

    CONSTRAINT "name_locks_pkey" PRIMARY KEY ("tenantId","hash")
);

CALL isolate_tenants('name_locks');

CREATE TABLE "agenda" (
    "tenantId" UUID NOT NULL,
    "dueAt" TIMESTAMPTZ(3) NOT NULL
);

CREATE INDEX "agenda_dueAt_idx" ON "agenda"("dueAt");

CREATE INDEX "agenda_tenantId_idx" ON "agenda"("tenantId");

CALL isolate_tenants('agenda');

-- Has the next sweep look at the tenant. A statement by the tables' owner may have changed any tenant.
CREATE FUNCTION add_to_agenda() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF current_tenant() IS NULL THEN
    INSERT INTO agenda SELECT id, 'epoch' FROM tenants;
  ELSE
    INSERT INTO agenda VALUES (current_tenant(), 'epoch');
  END IF;
  RETURN NULL;
END $$;

-- Every statement that can make work due sooner. A table that due-work.ts reads needs one of these.
CREATE TRIGGER add_to_agenda AFTER INSERT ON events EXECUTE FUNCTION add_to_agenda();
CREATE TRIGGER add_to_agenda AFTER INSERT ON stale_contacts EXECUTE FUNCTION add_to_agenda();
CREATE TRIGGER add_to_agenda AFTER INSERT ON touches EXECUTE FUNCTION add_to_agenda();
CREATE TRIGGER add_to_agenda AFTER INSERT OR UPDATE OF "wakeAt" ON runs EXECUTE FUNCTION add_to_agenda();
CREATE TRIGGER add_to_agenda AFTER INSERT OR UPDATE OF "dueAt" ON segments EXECUTE FUNCTION add_to_agenda();
CREATE TRIGGER add_to_agenda AFTER INSERT OR UPDATE OF "dueAt" ON imports EXECUTE FUNCTION add_to_agenda();
CREATE TRIGGER add_to_agenda AFTER INSERT OR UPDATE OF "dueAt" ON triggers EXECUTE FUNCTION add_to_agenda();
CREATE TRIGGER add_to_agenda AFTER INSERT OR UPDATE OF "dueAt" ON outbox EXECUTE FUNCTION add_to_agenda();
CREATE TRIGGER add_to_agenda AFTER INSERT OR UPDATE OF "dueAt" ON batches EXECUTE FUNCTION add_to_agenda();
CREATE TRIGGER add_to_agenda AFTER INSERT OR UPDATE OF "dueAt" ON chores EXECUTE FUNCTION add_to_agenda();
CREATE TRIGGER add_to_agenda AFTER DELETE ON set_asides EXECUTE FUNCTION add_to_agenda();
CREATE TRIGGER add_to_agenda AFTER UPDATE OF "pausedAt" ON flows EXECUTE FUNCTION add_to_agenda();
CREATE TRIGGER add_to_agenda AFTER UPDATE OF "suspendedAt" ON tenants EXECUTE FUNCTION add_to_agenda();

INSERT INTO agenda SELECT id, 'epoch' FROM tenants;

-- A foreign key looks up the run for every step. The tally trigger looks it up once for all the steps of a statement,
-- so that now refuses a step whose tenant has no such run.
ALTER TABLE "steps" DROP CONSTRAINT "steps_tenantId_runId_fkey";

CREATE FUNCTION refuse_missing_run() RETURNS uuid LANGUAGE plpgsql VOLATILE AS $$
BEGIN
  RAISE foreign_key_violation USING MESSAGE = 'A step must belong to a run of its tenant.';
END $$;

-- For the tables that have no foreign key to cascade through.
CREATE FUNCTION delete_tenant_rows() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  DELETE FROM steps WHERE "tenantId" = OLD.id;
  DELETE FROM agenda WHERE "tenantId" = OLD.id;
  DELETE FROM name_locks WHERE "tenantId" = OLD.id;
  RETURN NULL;
END $$;
CREATE TRIGGER delete_tenant_rows AFTER DELETE ON tenants FOR EACH ROW EXECUTE FUNCTION delete_tenant_rows();

-- New here: `steps` refuses a missing run, `unreported` counts the sent messages that reports leave out, and a flow's
-- reasons are totalled from `runReasons` and `messageReasons`, which leave out the usual outcome.
CREATE OR REPLACE FUNCTION tally_queries() RETURNS TABLE (source text, query text) LANGUAGE sql IMMUTABLE AS $queries$ VALUES
  ('contacts', $$
    SELECT "tenantId", kind, NULL::uuid, NULL, NULL, state, at, n
    FROM (
      SELECT "tenantId", "emailConsent", tags, date_bin('1 day', "createdAt", '2000-01-01 00:00Z') AS day, sum(sign) AS n
      FROM %s r GROUP BY 1, 2, 3, 4
    ) r, LATERAL (
      VALUES ('contacts', "emailConsent"::text, NULL), ('joined', NULL, day)
      UNION ALL SELECT DISTINCT 'tags', unnest(tags), NULL::timestamptz
    ) t (kind, state, at)$$),
  ('segment_members', $$
    SELECT "tenantId", 'members', "segmentId", NULL, NULL, NULL, NULL::timestamptz, sum(sign) FROM %s r GROUP BY 1, 3$$),
  ('orders', $$
    SELECT "tenantId", 'orders', NULL::uuid, NULL, NULL, NULL, NULL::timestamptz, sum(sign) FROM %s r GROUP BY 1$$),
  ('events', $$
    SELECT "tenantId", 'events', NULL::uuid, NULL, NULL, status::text, NULL::timestamptz, sum(sign) FROM %s r GROUP BY 1, status$$),
  ('runs', $$
    SELECT "tenantId", kind, "flowId", node, NULL, state, at, n
    FROM (
      SELECT "tenantId", "flowId", "nodeId", status, "endedAt" IS NULL AS active, quarter_hour("startedAt") AS started,
        CASE WHEN "heldOut" THEN 'holdout'
          WHEN status = 'completed' THEN 'completed'
          WHEN status = 'exited' THEN CASE WHEN "endReason" IS NULL THEN 'exited' ELSE 'ended' END
          WHEN status = 'failed' THEN 'step-failed'
          WHEN status = 'cancelled' THEN 'cancelled'
          WHEN "waitingFor" = 'approval' THEN 'awaiting-approval'
          ELSE 'waiting' END AS code, sum(sign) AS n
      FROM %s r GROUP BY 1, 2, 3, 4, 5, 6, 7
    ) r, LATERAL (VALUES
      ('runs', "nodeId", status::text, NULL, true), ('active', "nodeId", NULL, NULL, active), ('entered', NULL, NULL, started, true),
      ('runReasons', NULL, code, started, code <> 'completed')
    ) t (kind, node, state, at, holds) WHERE holds$$),
  ('steps', $$
    SELECT "tenantId", kind, "flowId", step.node, NULL, step.exit, at, n
    FROM (
      SELECT "tenantId", coalesce("flowId", CASE WHEN sign = 1 THEN refuse_missing_run() END) AS "flowId",
        quarter_hour("startedAt") AS started, nodes, exits, sum(sign) AS n
      FROM (SELECT "tenantId", "runId", sign, array_agg("nodeId") AS nodes, array_agg(exit) AS exits FROM %s s GROUP BY 1, 2, 3) s
        LEFT JOIN LATERAL (SELECT "flowId", "startedAt" FROM runs WHERE "tenantId" = s."tenantId" AND id = s."runId" OFFSET 0) run ON true
      GROUP BY 1, 2, 3, 4, 5
    ) paths, unnest(nodes, exits) step (node, exit), LATERAL (VALUES ('steps', NULL), ('exits', started)) t (kind, at)
    WHERE step.exit IS NOT NULL$$),
  ('messages', $$
    SELECT "tenantId", kind, "flowId", "nodeId", variant, state, at, n
    FROM (
      SELECT "tenantId", "flowId", "nodeId", variant, status, provider, quarter_hour("createdAt") AS created,
        "runId" IS NOT NULL AND ("contactId" IS NOT NULL OR NOT transactional) AS reported,
        CASE WHEN status = 'sent' THEN quarter_hour("sentAt") END AS sent, html IS NOT NULL AS trackable,
        "deliveredAt" IS NOT NULL AS delivered, "openedAt" IS NOT NULL AS opened, "clickedAt" IS NOT NULL AS clicked,
        "unsubscribedAt" IS NOT NULL AS unsubscribed, "bouncedAt" IS NOT NULL AS bounced, "reasonCode", sum(sign) AS n
      FROM %s m GROUP BY 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16
    ) m, LATERAL (
      SELECT 'messages', status::text, NULL::timestamptz
      UNION ALL SELECT 'deliveries', provider, NULL WHERE delivered AND provider IS NOT NULL
      UNION ALL SELECT 'reached', NULL, created WHERE reported
      UNION ALL SELECT 'unreported', NULL, sent WHERE NOT reported AND sent IS NOT NULL
      UNION ALL SELECT 'messageReasons', concat(status, ':', "reasonCode", CASE WHEN bounced THEN ':bounced' END), created
        WHERE reported AND (status <> 'sent' OR "reasonCode" IS NOT NULL OR bounced)
      UNION ALL SELECT kind, state, sent FROM (VALUES
        ('sent', NULL, true), ('trackable', NULL, trackable), ('delivered', NULL, delivered), ('opened', NULL, opened),
        ('clicked', NULL, clicked), ('unsubscribed', NULL, unsubscribed), ('bounced', NULL, bounced),
        ('deliveryUnknown', provider, NOT delivered AND NOT bounced)
      ) outcome (kind, state, holds) WHERE holds AND reported AND sent IS NOT NULL
    ) t (kind, state, at)$$)
$queries$;

-- Call it after changing tally_queries.
CREATE PROCEDURE rewrite_tally_triggers() LANGUAGE plpgsql AS $do$
DECLARE t record; change record;
BEGIN
  FOR t IN SELECT * FROM tally_queries() LOOP
    FOR change IN SELECT * FROM (VALUES
      ('insert', '(SELECT *, 1 AS sign FROM added)'),
      ('delete', '(SELECT *, -1 AS sign FROM removed)'),
      ('update', '(SELECT *, 1 AS sign FROM added UNION ALL SELECT *, -1 FROM removed)')
    ) c (verb, changed) WHERE (t.source, verb) <> ('orders', 'update') LOOP
      EXECUTE format($f$
        CREATE OR REPLACE FUNCTION %1$I() RETURNS trigger LANGUAGE plpgsql SET enable_seqscan = off SET jit = off AS $body$
        BEGIN
          %2$s;
          IF FOUND AND random() < %3$s THEN PERFORM fold_tallies(current_tenant()); END IF;
          RETURN NULL;
        END $body$$f$,
        format('tally_%s_%s', t.source, change.verb), tally_statement(t.query, change.changed, false),
        CASE WHEN (t.source, change.verb) = ('contacts', 'delete') THEN 1 ELSE 0.005 END);
    END LOOP;
  END LOOP;
END $do$;
REVOKE ALL ON PROCEDURE rewrite_tally_triggers FROM PUBLIC;

CALL rewrite_tally_triggers();

DO $$
DECLARE t record;
BEGIN
  FOR t IN SELECT * FROM tally_queries() WHERE source IN ('runs', 'messages') LOOP
    EXECUTE tally_statement(
      format('SELECT * FROM (%s) every WHERE kind IN (''runReasons'', ''messageReasons'', ''unreported'')', t.query),
      format('(SELECT *, 1 AS sign FROM %I)', t.source), true);
  END LOOP;
END $$;

-- What a date trigger looks contacts up by: each attribute's month and day, or an encrypted attribute's tokens.
CREATE FUNCTION date_key(tenant uuid, attribute text, value text) RETURNS bigint LANGUAGE sql IMMUTABLE PARALLEL SAFE
  RETURN hashtextextended(tenant::text || attribute || ':' || value, 0);

CREATE FUNCTION date_keys(tenant uuid, attributes jsonb, secrets jsonb) RETURNS bigint[] LANGUAGE sql IMMUTABLE PARALLEL SAFE COST 10000
  RETURN ARRAY(
    SELECT date_key(tenant, key, substr(value, 6, 5)) FROM jsonb_each_text(attributes) WHERE substr(value, 8, 1) = '-'
    UNION ALL SELECT date_key(tenant, key, token) FROM jsonb_each(secrets), jsonb_array_elements_text(value -> 'tokens') token);

CREATE INDEX contacts_by_date ON contacts USING gin (date_keys("tenantId", attributes, secrets))
  WHERE attributes @? '$.* ? (@ like_regex "^.{7}-")' OR secrets IS NOT NULL;

-- Under row security the planner uses no GIN index. A view reads as its owner, so this one names the tenant itself.
CREATE VIEW dated_contacts AS
  SELECT id, date_keys("tenantId", attributes, secrets) AS keys FROM contacts
  WHERE "tenantId" = current_tenant() AND (attributes @? '$.* ? (@ like_regex "^.{7}-")' OR secrets IS NOT NULL);
GRANT SELECT ON dated_contacts TO millrace_app;
