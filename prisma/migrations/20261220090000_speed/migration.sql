DROP INDEX "orders_tenantId_contactId_idx";

CREATE TABLE "tallies" (
    "tenantId" UUID NOT NULL,
    "kind" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "subjectId" UUID NOT NULL,
    "nodeId" TEXT NOT NULL,
    "variant" TEXT NOT NULL,
    "state" TEXT NOT NULL,
    "count" INTEGER NOT NULL,
    "folded" BOOLEAN NOT NULL
);

CREATE INDEX "tallies_tenantId_kind_at_subjectId_idx" ON "tallies"("tenantId", "kind", "at", "subjectId");

CREATE INDEX "tallies_unfolded" ON "tallies"("tenantId") WHERE (NOT folded);

CREATE INDEX "contacts_tags_idx" ON "contacts" USING GIN ("tags") WHERE (tags <> '{}'::text[]);

CREATE INDEX "contacts_unsubscribed" ON "contacts"("tenantId", "email") WHERE ("emailConsent" = 'unsubscribed'::"Consent");

CREATE INDEX "orders_by_contact" ON "orders"("tenantId", "contactId", "orderedAt", "cancelled", "total", "refunded", "currency");

CREATE INDEX "touches_clicks" ON "touches"("tenantId", "at") WHERE (kind = 'click'::text);

CALL isolate_tenants('tallies');

-- Every time zone's day starts on a quarter of an hour, so these add up to days in any of them.
CREATE FUNCTION quarter_hour(at timestamptz) RETURNS timestamptz LANGUAGE sql IMMUTABLE
  RETURN date_bin('15 minutes', at, timestamptz '2000-01-01 00:00Z');

-- What each table adds to the tallies: see tallies.ts. %s stands for its rows, each with a `sign` of 1 or -1.
-- Rows are grouped before anything else is done with them, so that a large statement pays little for each.
CREATE FUNCTION tally_queries() RETURNS TABLE (source text, query text) LANGUAGE sql IMMUTABLE AS $queries$ VALUES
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
      SELECT "tenantId", "flowId", "nodeId", status, "endedAt" IS NULL AS active, quarter_hour("startedAt") AS started, sum(sign) AS n
      FROM %s r GROUP BY 1, 2, 3, 4, 5, 6
    ) r, LATERAL (VALUES
      ('runs', "nodeId", status::text, NULL, true), ('active', "nodeId", NULL, NULL, active), ('entered', NULL, NULL, started, true)
    ) t (kind, node, state, at, holds) WHERE holds$$),
  ('steps', $$
    SELECT "tenantId", kind, "flowId", "nodeId", NULL, exit, at, n
    FROM (
      SELECT s."tenantId", "flowId", "nodeId", exit, quarter_hour("startedAt") AS started, sum(sign) AS n
      FROM (SELECT "tenantId", "runId", "nodeId", exit, sign FROM %s s WHERE exit IS NOT NULL) s,
        LATERAL (SELECT "flowId", "startedAt" FROM runs WHERE "tenantId" = s."tenantId" AND id = s."runId" OFFSET 0) run
      GROUP BY 1, 2, 3, 4, 5
    ) s, LATERAL (VALUES ('steps', NULL), ('exits', started)) t (kind, at)$$),
  ('messages', $$
    SELECT "tenantId", kind, "flowId", "nodeId", variant, state, at, n
    FROM (
      SELECT "tenantId", "flowId", "nodeId", variant, status, provider, quarter_hour("createdAt") AS created,
        "runId" IS NOT NULL AND ("contactId" IS NOT NULL OR NOT transactional) AS reported,
        CASE WHEN status = 'sent' THEN quarter_hour("sentAt") END AS sent, html IS NOT NULL AS trackable,
        "deliveredAt" IS NOT NULL AS delivered, "openedAt" IS NOT NULL AS opened, "clickedAt" IS NOT NULL AS clicked,
        "unsubscribedAt" IS NOT NULL AS unsubscribed, "bouncedAt" IS NOT NULL AS bounced, sum(sign) AS n
      FROM %s m GROUP BY 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    ) m, LATERAL (
      SELECT 'messages', status::text, NULL::timestamptz
      UNION ALL SELECT 'deliveries', provider, NULL WHERE delivered AND provider IS NOT NULL
      UNION ALL SELECT 'reached', NULL, created WHERE reported
      UNION ALL SELECT kind, state, sent FROM (VALUES
        ('sent', NULL, true), ('trackable', NULL, trackable), ('delivered', NULL, delivered), ('opened', NULL, opened),
        ('clicked', NULL, clicked), ('unsubscribed', NULL, unsubscribed), ('bounced', NULL, bounced),
        ('deliveryUnknown', provider, NOT delivered AND NOT bounced)
      ) outcome (kind, state, holds) WHERE holds AND reported AND sent IS NOT NULL
    ) t (kind, state, at)$$)
$queries$;

CREATE FUNCTION tally_statement(query text, changed text, folded boolean) RETURNS text LANGUAGE sql STABLE
  RETURN format($$
    INSERT INTO tallies ("tenantId", kind, "subjectId", "nodeId", variant, state, at, count, folded)
    SELECT tenant, kind, coalesce(subject, '00000000-0000-0000-0000-000000000000'), coalesce(node, ''), coalesce(variant, ''),
      coalesce(state, ''), coalesce(at, 'epoch'), sum(n), %L
    FROM (%s) t (tenant, kind, subject, node, variant, state, at, n) GROUP BY 1, 2, 3, 4, 5, 6, 7
    HAVING sum(n) <> 0 AND EXISTS (SELECT FROM tenants WHERE id = tenant)$$,
    folded, format(query, changed));

-- Replaces the rows of each count that has changed with their sum. It never waits: one folder at a time is enough.
CREATE FUNCTION fold_tallies(tenant uuid) RETURNS void LANGUAGE plpgsql SET enable_seqscan = off AS $$
BEGIN
  IF NOT pg_try_advisory_xact_lock(hashtextextended('tallies:' || tenant, 0)) THEN RETURN; END IF;
  WITH parts AS (
    DELETE FROM tallies WHERE ctid = ANY(ARRAY(
      SELECT part.ctid
      FROM (SELECT DISTINCT kind, at, "subjectId", "nodeId", variant, state FROM tallies WHERE "tenantId" = tenant AND NOT folded) c,
        LATERAL (
          SELECT ctid FROM tallies t WHERE "tenantId" = tenant
            AND (t.kind, t.at, t."subjectId", t."nodeId", t.variant, t.state) = (c.kind, c.at, c."subjectId", c."nodeId", c.variant, c.state)
          OFFSET 0
        ) part
    )) RETURNING *)
  INSERT INTO tallies ("tenantId", kind, at, "subjectId", "nodeId", variant, state, count, folded)
  SELECT tenant, kind, at, "subjectId", "nodeId", variant, state, sum(count), true FROM parts
  GROUP BY 2, 3, 4, 5, 6, 7 HAVING sum(count) <> 0;
END $$;

-- For whoever writes to the tables with their triggers off. Writers wait until it commits.
CREATE PROCEDURE recount_tallies() LANGUAGE plpgsql AS $$
DECLARE t record;
BEGIN
  LOCK tallies IN EXCLUSIVE MODE;
  DELETE FROM tallies;
  FOR t IN SELECT * FROM tally_queries() LOOP
    EXECUTE tally_statement(t.query, format('(SELECT *, 1 AS sign FROM %I)', t.source), true);
  END LOOP;
END $$;
REVOKE ALL ON PROCEDURE recount_tallies FROM PUBLIC;

-- A statement only appends, so writers never queue on a count, and one in 200 folds what has built up. Deleting a
-- contact folds at once, so that a tag which only they had is not kept.
DO $do$
DECLARE t record; change record;
BEGIN
  FOR t IN SELECT * FROM tally_queries() LOOP
    FOR change IN SELECT * FROM (VALUES
      ('insert', 'NEW TABLE AS added', '(SELECT *, 1 AS sign FROM added)'),
      ('delete', 'OLD TABLE AS removed', '(SELECT *, -1 AS sign FROM removed)'),
      ('update', 'NEW TABLE AS added OLD TABLE AS removed', '(SELECT *, 1 AS sign FROM added UNION ALL SELECT *, -1 FROM removed)')
    ) c (verb, tables, changed) WHERE (t.source, verb) <> ('orders', 'update') LOOP
      EXECUTE format($f$
        CREATE FUNCTION %1$I() RETURNS trigger LANGUAGE plpgsql SET enable_seqscan = off SET jit = off AS $body$
        BEGIN
          %2$s;
          IF FOUND AND random() < %3$s THEN PERFORM fold_tallies(current_tenant()); END IF;
          RETURN NULL;
        END $body$;
        CREATE TRIGGER %1$I AFTER %4$s ON %5$I REFERENCING %6$s FOR EACH STATEMENT EXECUTE FUNCTION %1$I()$f$,
        format('tally_%s_%s', t.source, change.verb), tally_statement(t.query, change.changed, false),
        CASE WHEN (t.source, change.verb) = ('contacts', 'delete') THEN 1 ELSE 0.005 END, change.verb, t.source, change.tables);
    END LOOP;
  END LOOP;
END $do$;

-- A step is tallied under its run's flow, so it must go while the run can still be read.
CREATE FUNCTION delete_steps_first() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF EXISTS (SELECT FROM tenants WHERE id = OLD."tenantId") THEN
    DELETE FROM steps WHERE "tenantId" = OLD."tenantId" AND "runId" = OLD.id;
  END IF;
  RETURN OLD;
END $$;
CREATE TRIGGER delete_steps_first BEFORE DELETE ON runs FOR EACH ROW EXECUTE FUNCTION delete_steps_first();

-- In place of a foreign key, which would have every statement lock its tenant's row.
CREATE FUNCTION delete_tallies() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  DELETE FROM tallies WHERE "tenantId" = OLD.id;
  RETURN NULL;
END $$;
CREATE TRIGGER delete_tallies AFTER DELETE ON tenants FOR EACH ROW EXECUTE FUNCTION delete_tallies();

CALL recount_tallies();

CREATE FUNCTION contact_words(first_name text, last_name text, email text, phone text, external_id text) RETURNS text
  LANGUAGE sql IMMUTABLE PARALLEL SAFE
  RETURN lower(coalesce(first_name, '') || ' ' || coalesce(last_name, '') || ' ' || coalesce(email, '') || ' '
    || coalesce(phone, '') || ' ' || coalesce(external_id, ''));

-- Under row security the planner uses no index for LIKE or @>. A view reads as its owner, so this one names the tenant itself.
CREATE VIEW searchable_contacts AS
  SELECT "tenantId", id, "firstName", "lastName", email, phone, "externalId", tags, "emailConsent"
  FROM contacts WHERE "tenantId" = current_tenant();
GRANT SELECT ON searchable_contacts TO millrace_app;

DO $$
BEGIN
  CREATE EXTENSION IF NOT EXISTS pg_trgm;
  EXECUTE format(
    'CREATE INDEX contacts_search ON contacts USING gin (contact_words("firstName", "lastName", email, phone, "externalId") %s.gin_trgm_ops)',
    (SELECT extnamespace::regnamespace FROM pg_extension WHERE extname = 'pg_trgm'));
EXCEPTION WHEN insufficient_privilege OR feature_not_supported OR undefined_file THEN
  RAISE WARNING 'Without the extension pg_trgm, a search reads every contact: %', SQLERRM;
END $$;

-- No query is planned by these columns' values, and sorting samples of them was most of the cost of ANALYZE.
ALTER TABLE events ALTER payload SET STATISTICS 0;
ALTER TABLE runs ALTER trigger SET STATISTICS 0, ALTER context SET STATISTICS 0;
ALTER TABLE steps ALTER data SET STATISTICS 0, ALTER reason SET STATISTICS 0;
ALTER TABLE messages ALTER slots SET STATISTICS 0, ALTER headers SET STATISTICS 0, ALTER subject SET STATISTICS 0,
  ALTER html SET STATISTICS 0, ALTER text SET STATISTICS 0;
