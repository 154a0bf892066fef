-- This reads `contacts` and `messages`, and writes a record for each consent that is known. It rewrites no table.
ALTER TABLE "contacts" ADD COLUMN "factTimes" JSONB;

ALTER TABLE "erasures" ADD COLUMN "refusals" JSONB NOT NULL DEFAULT '[]';

CREATE TABLE "consent_records" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "id" UUID NOT NULL,
    "seq" BIGSERIAL NOT NULL,
    "contactId" UUID,
    "address" TEXT,
    "channel" "Channel" NOT NULL,
    "topicId" UUID,
    "kind" TEXT NOT NULL,
    "explicit" BOOLEAN NOT NULL,
    "carried" BOOLEAN NOT NULL DEFAULT false,
    "source" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL
);

INSERT INTO consent_records ("tenantId", id, "contactId", address, channel, kind, explicit, source, at)
SELECT "tenantId", gen_random_uuid(), id, address, channel::"Channel", kind, explicit, coalesce(source, ''), coalesce(at, "createdAt")
FROM contacts, LATERAL (VALUES
  (email, 'email', "emailConsent"::text, "emailConsentExplicit", "emailConsentSource", "emailConsentAt"),
  (phone, 'sms', "smsConsent"::text, true, "smsConsentSource", "smsConsentAt")
) given (address, channel, kind, explicit, source, at)
WHERE kind <> 'unknown' ORDER BY kind;

INSERT INTO consent_records ("tenantId", id, "contactId", address, channel, "topicId", kind, explicit, source, at)
SELECT o."tenantId", gen_random_uuid(), c.id, o.address, 'email', o."topicId", 'unsubscribed', true, 'preference page', o."createdAt"
FROM topic_opt_outs o LEFT JOIN contacts c ON c."tenantId" = o."tenantId" AND c.email = o.address;

DROP TABLE "topic_opt_outs";

CREATE TEMPORARY TABLE refused_messages ON COMMIT DROP AS
SELECT m."tenantId", m."contactId", respell(m."to") AS address, m."unsubscribedAt", m."complainedAt", c.email
FROM messages m JOIN contacts c ON c."tenantId" = m."tenantId" AND c.id = m."contactId"
WHERE m."unsubscribedAt" IS NOT NULL OR m."complainedAt" IS NOT NULL;

INSERT INTO consent_records ("tenantId", id, "contactId", address, channel, kind, explicit, source, at)
SELECT m."tenantId", gen_random_uuid(), m."contactId", m.address, 'email', 'complained', true, 'spam report', m."complainedAt"
FROM refused_messages m JOIN suppressions s ON s."tenantId" = m."tenantId" AND s.address = m.address
WHERE m."complainedAt" IS NOT NULL;

-- An opt-out at an address that the contact has left held for only one of the two. It now holds for each that has
-- not said yes since.
WITH restored AS (
  INSERT INTO consent_records ("tenantId", id, "contactId", address, channel, kind, explicit, source, at)
  SELECT "tenantId", gen_random_uuid(), "contactId", address, 'email', 'unsubscribed', true, 'unsubscribe link', "unsubscribedAt"
  FROM refused_messages m
  WHERE "unsubscribedAt" IS NOT NULL AND address IS DISTINCT FROM email AND NOT EXISTS (
    SELECT FROM contacts c WHERE c."tenantId" = m."tenantId" AND c.id = m."contactId"
      AND "emailConsent" = 'subscribed' AND "emailConsentExplicit" AND "emailConsentAt" >= m."unsubscribedAt")
  RETURNING *
), changed AS (
  UPDATE contacts c SET ("emailConsent", "emailConsentAt", "emailConsentSource", "emailConsentExplicit") = ('unsubscribed', r.at, r.source, true)
  FROM restored r WHERE c."tenantId" = r."tenantId" AND c.id = r."contactId" AND c."emailConsent" <> 'unsubscribed'
  RETURNING c."tenantId", c.id, r.at
)
INSERT INTO stale_contacts ("tenantId", "contactId", quiet, lineage, since) SELECT "tenantId", id, true, '{}', at FROM changed
ON CONFLICT DO NOTHING;

ALTER TABLE "consent_records" ADD CONSTRAINT "consent_records_pkey" PRIMARY KEY ("tenantId","id");

CREATE INDEX "consent_records_tenantId_contactId_idx" ON "consent_records"("tenantId", "contactId");

CREATE INDEX "consent_records_tenantId_address_idx" ON "consent_records"("tenantId", "address");

CREATE INDEX "consent_refusals" ON "consent_records"("tenantId", "kind", "topicId") WHERE (kind = ANY (ARRAY['unsubscribed'::text, 'complained'::text]));

ALTER TABLE "consent_records" ADD CONSTRAINT "consent_records_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "consent_records" ADD CONSTRAINT "consent_records_tenantId_contactId_fkey" FOREIGN KEY ("tenantId", "contactId") REFERENCES "contacts"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "consent_records" ADD CONSTRAINT "consent_records_tenantId_topicId_fkey" FOREIGN KEY ("tenantId", "topicId") REFERENCES "topics"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL isolate_tenants('consent_records');
GRANT USAGE ON SEQUENCE consent_records_seq_seq TO millrace_app;

-- A refusal stands until an explicit yes to the same thing, by the same person or at the same address. OFFSET 0 keeps
-- each search for a yes to one probe of an index.
CREATE VIEW person_refusals WITH (security_invoker) AS
  SELECT * FROM consent_records r WHERE kind IN ('unsubscribed', 'complained') AND "contactId" IS NOT NULL AND NOT carried AND NOT EXISTS (
    SELECT FROM consent_records y
    WHERE y."tenantId" = r."tenantId" AND y."contactId" = r."contactId" AND y.channel = r.channel
      AND y."topicId" IS NOT DISTINCT FROM r."topicId" AND (y.at, y.seq) > (r.at, r.seq)
      AND (y.kind = 'subscribed' AND y.explicit OR y.kind = 'unblocked' AND r.kind = 'complained') OFFSET 0);

-- A complaint is not here, as it suppresses its address.
CREATE VIEW address_refusals WITH (security_invoker) AS
  SELECT * FROM consent_records r WHERE kind = 'unsubscribed' AND address IS NOT NULL AND NOT EXISTS (
    SELECT FROM consent_records y
    WHERE y."tenantId" = r."tenantId" AND y.address = r.address
      AND y."topicId" IS NOT DISTINCT FROM r."topicId" AND (y.at, y.seq) > (r.at, r.seq)
      AND y.kind = 'subscribed' AND y.explicit OFFSET 0);

GRANT SELECT ON person_refusals, address_refusals TO millrace_app;

-- Leaves a contact's opt-outs on the address and number that they are giving up.
CREATE FUNCTION leave_refusals(tenant uuid, contact uuid, email text, phone text) RETURNS void LANGUAGE sql AS $$
  INSERT INTO consent_records ("tenantId", id, seq, "contactId", address, channel, "topicId", kind, explicit, carried, source, at)
  SELECT tenant, gen_random_uuid(), seq, contact, given_up, channel, "topicId", kind, explicit, true, source, at
  FROM person_refusals r, LATERAL (SELECT CASE channel WHEN 'email' THEN email ELSE phone END) a (given_up)
  WHERE "tenantId" = tenant AND "contactId" = contact AND kind = 'unsubscribed' AND given_up IS NOT NULL
    AND NOT EXISTS (SELECT FROM consent_records k WHERE k."tenantId" = tenant AND k.address = given_up AND k.seq = r.seq)
$$;

CREATE FUNCTION leave_refusals_on_move() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM leave_refusals(OLD."tenantId", OLD.id, nullif(OLD.email, NEW.email), nullif(OLD.phone, NEW.phone));
  RETURN NULL;
END $$;
CREATE TRIGGER leave_refusals_on_move AFTER UPDATE OF email, phone ON contacts FOR EACH ROW
  WHEN (nullif(OLD.email, NEW.email) IS NOT NULL OR nullif(OLD.phone, NEW.phone) IS NOT NULL)
  EXECUTE FUNCTION leave_refusals_on_move();

CREATE TABLE "former_ids" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "externalId" TEXT NOT NULL,
    "contactId" UUID NOT NULL,

    CONSTRAINT "former_ids_pkey" PRIMARY KEY ("tenantId","externalId")
);

CREATE INDEX "former_ids_tenantId_contactId_idx" ON "former_ids"("tenantId", "contactId");

ALTER TABLE "former_ids" ADD CONSTRAINT "former_ids_tenantId_contactId_fkey" FOREIGN KEY ("tenantId", "contactId") REFERENCES "contacts"("tenantId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL isolate_tenants('former_ids');

CREATE TABLE "once_sent" (
    "tenantId" UUID NOT NULL DEFAULT current_tenant(),
    "flowId" UUID NOT NULL,
    "nodeId" TEXT NOT NULL,
    "address" TEXT NOT NULL,
    "occasion" TEXT NOT NULL,
    "contactId" UUID NOT NULL,
    "messageId" UUID NOT NULL,

    CONSTRAINT "once_sent_pkey" PRIMARY KEY ("tenantId","flowId","nodeId","address","occasion")
);

-- What once-only flows have sent, and the campaigns that still have something to send.
INSERT INTO once_sent ("tenantId", "flowId", "nodeId", address, occasion, "contactId", "messageId")
SELECT m."tenantId", m."flowId", m."nodeId", respell(m."to"), 'once', m."contactId", m.id
FROM flows f JOIN flow_versions v ON v."tenantId" = f."tenantId" AND v.id = f."liveVersionId"
  JOIN messages m ON m."tenantId" = f."tenantId" AND m."flowId" = f.id
WHERE m."contactId" IS NOT NULL AND NOT m.transactional
  AND (m.status IN ('sent', 'unknown') OR m.id IN (SELECT unnest("messageIds") FROM batches))
  AND (v.definition @? '$.nodes[*].config ? (@.reentry == "once")' OR v.definition @? '$.nodes[*] ? (@.type == "campaign-trigger")' AND (
    f.id IN (SELECT "flowId" FROM outbox UNION SELECT "flowId" FROM triggers WHERE "dueAt" IS NOT NULL
      UNION SELECT "flowId" FROM runs WHERE "endedAt" IS NULL)))
ON CONFLICT DO NOTHING;

CREATE INDEX "once_sent_tenantId_contactId_flowId_idx" ON "once_sent"("tenantId", "contactId", "flowId");

ALTER TABLE "once_sent" ADD CONSTRAINT "once_sent_tenantId_fkey" FOREIGN KEY ("tenantId") REFERENCES "tenants"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL isolate_tenants('once_sent');

DROP FUNCTION respell, decode_label;
