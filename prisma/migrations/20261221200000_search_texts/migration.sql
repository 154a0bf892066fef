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
