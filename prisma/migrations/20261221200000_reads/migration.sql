-- A contact written during the copy would be left without a search text.
LOCK contacts IN ACCESS EXCLUSIVE MODE;

CREATE TABLE "search_texts" (
    "tenantId" UUID NOT NULL,
    "id" UUID NOT NULL,
    "words" TEXT NOT NULL
);

INSERT INTO search_texts SELECT "tenantId", id, contact_words("firstName", "lastName", email, phone, "externalId") FROM contacts;

CREATE UNIQUE INDEX "search_texts_tenantId_id_key" ON "search_texts"("tenantId", "id");

ALTER TABLE "search_texts" ADD CONSTRAINT "search_texts_tenantId_id_fkey" FOREIGN KEY ("tenantId", "id") REFERENCES "contacts"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL isolate_tenants('search_texts');

CREATE FUNCTION insert_search_texts() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO search_texts SELECT "tenantId", id, contact_words("firstName", "lastName", email, phone, "externalId") FROM added;
  RETURN NULL;
END $$;
CREATE TRIGGER insert_search_texts AFTER INSERT ON contacts REFERENCING NEW TABLE AS added
  FOR EACH STATEMENT EXECUTE FUNCTION insert_search_texts();

CREATE FUNCTION update_search_text() RETURNS trigger LANGUAGE plpgsql SET enable_seqscan = off AS $$
BEGIN
  UPDATE search_texts SET words = contact_words(NEW."firstName", NEW."lastName", NEW.email, NEW.phone, NEW."externalId")
  WHERE "tenantId" = NEW."tenantId" AND id = NEW.id;
  RETURN NULL;
END $$;
CREATE TRIGGER update_search_text AFTER UPDATE OF "firstName", "lastName", email, phone, "externalId" ON contacts FOR EACH ROW
  WHEN ((OLD."firstName", OLD."lastName", OLD.email, OLD.phone, OLD."externalId")
    IS DISTINCT FROM (NEW."firstName", NEW."lastName", NEW.email, NEW.phone, NEW."externalId"))
  EXECUTE FUNCTION update_search_text();

-- Under row security the planner uses no index for LIKE. A view reads as its owner, so this one names the tenant itself.
CREATE VIEW searchable_texts AS SELECT "tenantId", id, words FROM search_texts WHERE "tenantId" = current_tenant();
GRANT SELECT ON searchable_texts TO millrace_app;

DROP INDEX IF EXISTS contacts_search;

DO $$
DECLARE trigrams regnamespace := (SELECT extnamespace FROM pg_extension WHERE extname = 'pg_trgm');
BEGIN
  IF trigrams IS NOT NULL THEN
    EXECUTE format('CREATE INDEX contacts_search ON search_texts USING gin (words %s.gin_trgm_ops)', trigrams);
  END IF;
END $$;

ANALYZE search_texts;

-- Two new tallies, from which a flow's reasons are totalled: see reason-facts.ts. They leave out the usual outcome,
-- so that a run which completes, or a message which is simply sent, keeps no row in them.
LOCK runs, messages IN SHARE MODE;

DO $do$
DECLARE t record; change record;
BEGIN
  CREATE TEMP TABLE restated (source, kind, query) ON COMMIT DROP AS VALUES
  ('runs', 'runReasons', $$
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
  ('messages', 'messageReasons', $$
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
      UNION ALL SELECT 'messageReasons', concat(status, ':', "reasonCode", CASE WHEN bounced THEN ':bounced' END), created
        WHERE reported AND (status <> 'sent' OR "reasonCode" IS NOT NULL OR bounced)
      UNION ALL SELECT kind, state, sent FROM (VALUES
        ('sent', NULL, true), ('trackable', NULL, trackable), ('delivered', NULL, delivered), ('opened', NULL, opened),
        ('clicked', NULL, clicked), ('unsubscribed', NULL, unsubscribed), ('bounced', NULL, bounced),
        ('deliveryUnknown', provider, NOT delivered AND NOT bounced)
      ) outcome (kind, state, holds) WHERE holds AND reported AND sent IS NOT NULL
    ) t (kind, state, at)$$);

  EXECUTE format(
    'CREATE OR REPLACE FUNCTION tally_queries() RETURNS TABLE (source text, query text) LANGUAGE sql IMMUTABLE AS %L',
    (SELECT 'VALUES ' || string_agg(format('(%L, %L)', source, coalesce(restated.query, kept.query)), ', ')
     FROM tally_queries() kept LEFT JOIN restated USING (source)));

  FOR t IN SELECT * FROM restated LOOP
    FOR change IN SELECT * FROM (VALUES
      ('insert', '(SELECT *, 1 AS sign FROM added)'),
      ('delete', '(SELECT *, -1 AS sign FROM removed)'),
      ('update', '(SELECT *, 1 AS sign FROM added UNION ALL SELECT *, -1 FROM removed)')
    ) c (verb, changed) LOOP
      EXECUTE format($f$
        CREATE OR REPLACE FUNCTION %I() RETURNS trigger LANGUAGE plpgsql SET enable_seqscan = off SET jit = off AS $body$
        BEGIN
          %s;
          IF FOUND AND random() < 0.005 THEN PERFORM fold_tallies(current_tenant()); END IF;
          RETURN NULL;
        END $body$ $f$,
        format('tally_%s_%s', t.source, change.verb), tally_statement(t.query, change.changed, false));
    END LOOP;

    EXECUTE tally_statement(
      format('SELECT * FROM (%s) every WHERE kind = %L', t.query, t.kind), format('(SELECT *, 1 AS sign FROM %I)', t.source), true);
  END LOOP;
END $do$;
