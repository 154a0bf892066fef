import type { Rig } from "./rig";
import { CONTACT, seededId } from "./seed-contacts";

const [ORDER, EVENT, RUN, MESSAGE, TOUCH, COHORT, PRODUCT] = [4, 5, 6, 7, 8, 9, 0];
const PRODUCTS = 500;

export interface Sizes {
  contacts: number;
  orders: number;
  /** How many of the latest orders arrived as events and went through the flow in the last 30 days. */
  purchases: number;
}

type Seeding = Pick<Rig, "sql" | "tenantId">;

/** SQL for a pseudo-random integer in [0, limit), determined by `n` and `salt`. */
const pick = (n: string, salt: number, limit: number | string): string =>
  `(abs(hashint8extended(${n}, ${salt}) / 2) % (${limit}))`;
const word = (seed: string, length: number): string =>
  `initcap(translate(left(md5(${seed}), ${length}), '0123456789', 'ilmnorstuy'))`;
const category = (product: string): string =>
  `(ARRAY['Tea', 'Coffee', 'Kitchen', 'Gifts', 'Books'])[1 + ${product} % 5]`;

/** One in 50 is called Smith. Half have subscribed, one in 30 has unsubscribed, and one in 5 has a tag. */
export async function seedCustomers({ sql, tenantId }: Seeding, { contacts }: Sizes): Promise<void> {
  await sql.query(
    `INSERT INTO contacts ("tenantId", id, "externalId", email, "firstName", "lastName", attributes, tags, "emailConsent", "createdAt")
     SELECT $1, ${seededId(CONTACT, "n")}, 'c' || n, lower(first || '.' || last) || n || '@example.com', first, last,
       jsonb_build_object('tier', (ARRAY['bronze', 'silver', 'gold'])[1 + n % 3]),
       CASE WHEN n % 20000 = 1 THEN '{press}' WHEN n % 5 = 0 THEN '{newsletter}' ELSE '{}' END::text[],
       CASE WHEN n % 30 = 1 THEN 'unsubscribed' WHEN n % 2 = 0 THEN 'subscribed' ELSE 'unknown' END::"Consent",
       now() - ($2 - n) * interval '730 days' / $2
     FROM (
       SELECT n, ${word(`${pick("n", 1, 2_000)} || 'f'`, 6)} AS first,
         CASE WHEN ${pick("n", 2, 50)} = 0 THEN 'Smith' ELSE ${word(`${pick("n", 3, 50_000)} || 'l'`, 8)} END AS last
       FROM generate_series(1, $2::int) n OFFSET 0
     ) names`,
    [tenantId, contacts],
  );
  await sql.query(
    `INSERT INTO consent_records ("tenantId", id, "contactId", address, channel, kind, explicit, source, at)
     SELECT "tenantId", id, id, email, 'email', "emailConsent", true, 'seed', "createdAt"
     FROM contacts WHERE "tenantId" = $1 AND "emailConsent" <> 'unknown'`,
    [tenantId],
  );
  await sql.query(
    `INSERT INTO search_texts SELECT "tenantId", id, contact_words("firstName", "lastName", email, phone, "externalId")
     FROM contacts WHERE id NOT IN (SELECT id FROM search_texts)`,
  );
}

/** Orders of one to three lines over two years, each from a contact who existed by then. */
export async function seedOrders({ sql, tenantId }: Seeding, { contacts, orders, purchases }: Sizes): Promise<void> {
  const earlier = orders - purchases;
  await sql.query(
    `INSERT INTO orders ("tenantId", id, "externalId", "contactId", total, cancelled, currency, "orderedAt")
     SELECT $1, ${seededId(ORDER, "n")}, 'order-' || n, ${seededId(CONTACT, `1 + ${pick("n", 4, `1 + (n - 1)::bigint * ${contacts} / ${orders}`)}`)},
       500 + ${pick("n", 5, 9_000)}, n % 100 = 7, 'GBP',
       now() - CASE WHEN n > ${earlier} THEN (${orders} - n) * interval '29 days' / ${purchases}
         ELSE interval '29 days' + (${earlier} - n) * interval '700 days' / ${earlier} END
     FROM generate_series(1, ${orders}) n`,
    [tenantId],
  );
}

export async function seedLines({ sql, tenantId }: Seeding, { orders }: Sizes): Promise<void> {
  await sql.query(
    `INSERT INTO products ("tenantId", id, sku, name, category, price, currency)
     SELECT $1, ${seededId(PRODUCT, "p")}, 'SKU-' || p, ${category("p")} || ' no. ' || p, ${category("p")}, 200 + p % 40 * 100, 'GBP'
     FROM generate_series(0, ${PRODUCTS - 1}) p`,
    [tenantId],
  );
  await sql.query(
    `INSERT INTO order_lines ("tenantId", "orderId", position, sku, name, category, quantity, price)
     SELECT $1, id, position, 'SKU-' || p, ${category("p")} || ' no. ' || p, ${category("p")}, 1, 200 + p % 40 * 100
     FROM (
       SELECT id, position, ${pick("n * 3 + position", 6, PRODUCTS)} AS p
       FROM (SELECT n, ${seededId(ORDER, "n")} AS id, generate_series(0, n % 3) AS position FROM generate_series(1, ${orders}) n) lines OFFSET 0
     ) lines`,
    [tenantId],
  );
}

/** Copies the rows that one real purchase left, for each of the latest orders. 35% of emails are opened and 3% clicked. */
export async function seedActivity(
  { sql }: Seeding,
  { contacts, orders, purchases }: Sizes,
  modelRunId: string,
): Promise<void> {
  await sql.query(
    `CREATE TEMP TABLE bought AS
     SELECT n, o."externalId" AS "order", c.id AS contact, c.email, "orderedAt" AS at, ${pick("n", 7, 100)} AS interest
     FROM generate_series(${orders - purchases + 1}, ${orders}) n
       JOIN orders o ON o.id = ${seededId(ORDER, "n")} JOIN contacts c ON c.id = o."contactId" ORDER BY n`,
  );
  const copy = async (table: string, model: string, changes: Record<string, string>): Promise<void> => {
    const { fields } = await sql.query(`SELECT * FROM ${table} LIMIT 0`);
    const values = fields.map(({ name }) => changes[name] ?? `model."${name}"`);
    await sql.query(`INSERT INTO ${table} SELECT ${values.join()} FROM bought, ${table} model WHERE ${model}`, [
      modelRunId,
    ]);
  };
  const [event, run, message] = [seededId(EVENT, "n"), seededId(RUN, "n"), seededId(MESSAGE, "n")];
  await copy("events", `model.id = (SELECT "eventId" FROM runs WHERE id = $1)`, {
    id: event,
    seq: "nextval('events_seq_seq')",
    messageId: `"order"`,
    contactId: "contact",
    payload: `jsonb_set(payload, '{properties,order_id}', to_jsonb("order"))`,
    occurredAt: "at",
    receivedAt: "at",
  });
  await copy("runs", "model.id = $1", {
    id: run,
    cohortId: seededId(COHORT, "n"),
    contactId: "contact",
    eventId: event,
    trigger: `jsonb_set(trigger, '{order,id}', to_jsonb("order"))`,
    eventAt: "at",
    startedAt: "at",
    endedAt: "at",
  });
  await copy("steps", `model."runId" = $1`, { runId: run, startedAt: "at", finishedAt: "at" });
  await copy("messages", `model."runId" = $1`, {
    id: message,
    runId: run,
    contactId: "contact",
    to: "email",
    subject: `"order"`,
    providerId: `md5("order")`,
    createdAt: "at",
    sentAt: "at",
    deliveredAt: "CASE WHEN interest < 99 THEN at END",
    bouncedAt: "CASE WHEN interest = 99 THEN at END",
    openedAt: "CASE WHEN interest < 35 THEN at + interval '1 minute' END",
    clickedAt: "CASE WHEN interest < 3 THEN at + interval '2 minutes' END",
  });
  await sql.query(
    `INSERT INTO touches ("tenantId", id, "messageId", kind, at)
     SELECT "tenantId", ${seededId(TOUCH, "row_number() OVER (ORDER BY at)")}, id, kind, at
     FROM messages, LATERAL (VALUES ('open', "openedAt"), ('click', "clickedAt")) t (kind, at) WHERE at IS NOT NULL`,
  );
  await sql.query(
    `INSERT INTO usage ("tenantId", day, messages, contacts)
     SELECT "tenantId", ("sentAt" AT TIME ZONE 'UTC')::date, count(*), ${contacts} FROM messages GROUP BY 1, 2
     ON CONFLICT ("tenantId", day) DO UPDATE SET messages = excluded.messages, contacts = excluded.contacts`,
  );
}
