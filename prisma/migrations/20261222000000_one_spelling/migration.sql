-- Gives stored addresses the spelling of `toEmailAddress`. It reads `contacts` once, and writes only those that change.

-- RFC 3492. Returns the label as it is if it does not encode a name outside ASCII.
CREATE FUNCTION decode_label(label text) RETURNS text LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE
  name text := coalesce(substring(label FROM '^xn--(.*)-'), '');
  digits text := substring(label FROM '[^-]*$');
  place int := 1; code int := 128; bias int := 72; i int := 0;
  start int; weight int; k int; digit int; threshold int; delta int;
BEGIN
  IF label !~ '^xn--[a-z0-9-]*[a-z0-9]$' THEN RETURN label; END IF;
  WHILE place <= length(digits) LOOP
    start := i; weight := 1; k := 36;
    LOOP
      IF place > length(digits) THEN RETURN label; END IF;
      digit := strpos('abcdefghijklmnopqrstuvwxyz0123456789', substr(digits, place, 1)) - 1;
      place := place + 1;
      i := i + digit * weight;
      threshold := least(greatest(k - bias, 1), 26);
      EXIT WHEN digit < threshold;
      weight := weight * (36 - threshold);
      k := k + 36;
    END LOOP;
    delta := (i - start) / CASE WHEN code = 128 AND start = 0 THEN 700 ELSE 2 END;
    delta := delta + delta / (length(name) + 1);
    k := 0;
    WHILE delta > 455 LOOP delta := delta / 35; k := k + 36; END LOOP;
    bias := k + 36 * delta / (delta + 38);
    code := code + i / (length(name) + 1);
    i := i % (length(name) + 1);
    name := left(name, i) || chr(code) || substr(name, i + 1);
    i := i + 1;
  END LOOP;
  RETURN name;
EXCEPTION WHEN data_exception OR program_limit_exceeded THEN RETURN label;
END $$;

CREATE FUNCTION respell(address text) RETURNS text LANGUAGE plpgsql IMMUTABLE AS $$
DECLARE plain text;
BEGIN
  IF address !~ '[^ -~]|xn--' THEN RETURN address; END IF;
  plain := regexp_replace(address,
    '[\u00ad\u034f\u061c\u115f\u1160\u17b4\u17b5\u180b-\u180f\u200b-\u200f\u202a-\u202e\u2060-\u206f\u3164\ufe00-\ufe0f\ufeff\uffa0\ufff0-\ufff8\U0001bca0-\U0001bca3\U0001d173-\U0001d17a\U000e0000-\U000e0fff]', '', 'g');
  plain := regexp_replace(translate(lower(normalize(plain, NFKC) COLLATE "C"), '。’', '.'''), '\.$', '');
  IF plain !~ '^[^@ ]+@[^@ ]+$' THEN RETURN address; END IF;
  RETURN split_part(plain, '@', 1) || '@' || (
    SELECT string_agg(decode_label(label), '.' ORDER BY place)
    FROM string_to_table(split_part(plain, '@', 2), '.') WITH ORDINALITY l (label, place));
END $$;

-- Contacts that turn out to share an address share its opt-outs at once. A chore merges them, as that needs the vault.
WITH respelt AS (
  UPDATE contacts SET email = respell(email) WHERE email ~ '[^ -~]|xn--' AND email <> respell(email) RETURNING "tenantId", id)
INSERT INTO chores ("tenantId", name, subject, "dueAt") SELECT "tenantId", 'merge-duplicates', id, 'epoch' FROM respelt;

-- Of several spellings of one address, the oldest row is kept.
DELETE FROM suppressions WHERE ("tenantId", id) IN (
  SELECT "tenantId", id FROM (
    SELECT "tenantId", id, row_number() OVER (PARTITION BY "tenantId", respell(address) ORDER BY "createdAt", id) FROM suppressions
  ) ranked WHERE row_number > 1);
UPDATE suppressions SET address = respell(address) WHERE address <> respell(address);

DELETE FROM topic_opt_outs WHERE ("tenantId", address, "topicId") IN (
  SELECT "tenantId", address, "topicId" FROM (
    SELECT *, row_number() OVER (PARTITION BY "tenantId", "topicId", respell(address) ORDER BY "createdAt", address) FROM topic_opt_outs
  ) ranked WHERE row_number > 1);
UPDATE topic_opt_outs SET address = respell(address) WHERE address <> respell(address);

UPDATE sign_ups SET email = respell(email) WHERE email <> respell(email);

-- Accounts are never merged. Of several spellings, the plain one or else the oldest gets the address.
UPDATE users SET email = respell(email) WHERE email <> respell(email) AND id IN (
  SELECT DISTINCT ON (respell(email)) id FROM users ORDER BY respell(email), email <> respell(email), id);
UPDATE invitations SET email = respell(email) WHERE email <> respell(email) AND id IN (
  SELECT DISTINCT ON ("tenantId", respell(email)) id FROM invitations ORDER BY "tenantId", respell(email), email <> respell(email), id);

ALTER TABLE "sign_ups" ADD COLUMN "inbox" TEXT;

CREATE INDEX "sign_ups_tenantId_inbox_idx" ON "sign_ups"("tenantId", "inbox");
