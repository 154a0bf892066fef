import assert from "node:assert/strict";
import type { Rig } from "./rig";
import { type Seeded, SEGMENTS } from "./seed-tenant";

type Reader = Pick<Rig, "api" | "sql">;

interface Read {
  name: string;
  times: number;
  read(turn: number): Promise<unknown>;
}

const RULES = {
  "an attribute": SEGMENTS.gold.rule,
  everyone: { field: "email", op: "set" },
  "ordered in 90 days": { orders: { withinDays: 90 }, measure: "count", op: "gte", value: 1 },
  "ten orders or more": SEGMENTS.loyal.rule,
  "spent 300": { orders: {}, measure: "total", op: "gte", value: 300 },
  "no order for 180 days": { orders: {}, measure: "daysSinceLast", op: "gte", value: 180 },
  "bought a product": { orders: { skus: ["SKU-7"] }, measure: "count", op: "gte", value: 1 },
  "gold, and opened in 30 days": {
    all: [SEGMENTS.gold.rule, { messages: { did: "opened", withinDays: 30 }, op: "gte", value: 1 }],
  },
};

/** The API requests that the screens make. Requests about one contact use a different contact each time. */
export async function readsOf({ api, sql }: Reader, { flowId, segmentIds }: Seeded): Promise<Read[]> {
  const { rows: people } = await sql.query<{ id: string; email: string; firstName: string; lastName: string }>(
    `SELECT id, email, "firstName", "lastName" FROM contacts WHERE id IN (SELECT "contactId" FROM runs ORDER BY id LIMIT 21)`,
  );
  const person = (turn: number) => people[turn % people.length] ?? assert.fail("Nobody was seeded.");
  const search = (text: string): string => `/contacts?search=${encodeURIComponent(text)}`;
  const deep = async (table: string): Promise<string> =>
    `/${table}?cursor=${(await sql.query<{ id: string }>(`SELECT id FROM ${table} ORDER BY id OFFSET 200 LIMIT 1`)).rows[0]?.id}`;

  const paths: Record<string, string | ((turn: number) => string)> = {
    home: "/tenant/overview",
    "contacts, first page": "/contacts",
    "contacts, deep page": await deep("contacts"),
    "contacts, unsubscribed": "/contacts?consent=unsubscribed",
    "contacts, common tag": "/contacts?tag=newsletter",
    "contacts, rare tag": "/contacts?tag=press",
    "contacts, large segment": `/contacts?segmentId=${segmentIds.gold}`,
    "contacts, small segment": `/contacts?segmentId=${segmentIds.press}`,
    "contacts, tag and consent": "/contacts?tag=newsletter&consent=subscribed",
    tags: "/tags",
    "search, whole address": (turn) => search(person(turn).email),
    "search, part of an address": (turn) => search(person(turn).email.split("@")[0]?.slice(-9) ?? ""),
    "search, first name": (turn) => search(person(turn).firstName),
    "search, full name": (turn) => search(`${person(turn).firstName} ${person(turn).lastName}`),
    "search, name of 1 in 50": search("smith"),
    "search, no match": search("nobody-here"),
    "search, two letters": search("sm"),
    "search, matches everyone": search("example.com"),
    profile: (turn) => `/contacts/${person(turn).id}`,
    "profile, timeline": (turn) => `/contacts/${person(turn).id}/timeline`,
    "profile, orders": (turn) => `/contacts/${person(turn).id}/orders`,
    segments: "/segments",
    segment: `/segments/${segmentIds.gold}`,
    products: "/products?search=tea",
    flows: "/flows",
    flow: `/flows/${flowId}`,
    "flow, counts at nodes": `/flows/${flowId}/counts`,
    "flow, reasons": `/flows/${flowId}/why`,
    runs: `/runs?flowId=${flowId}`,
    "runs, deep page": await deep("runs"),
    "runs, failed": "/runs?status=failed",
    "runs that reached a node": `/runs?flowId=${flowId}&reachedNodeId=split`,
    events: "/events",
    "events, deep page": await deep("events"),
    "events, rejected": "/events?status=rejected",
    messages: "/messages",
    "messages, deep page": await deep("messages"),
    "messages, failed": "/messages?status=failed",
    "messages, counts": "/messages/counts",
    "report, 30 days": "/reports",
    "report, a year": "/reports?days=366",
    "report of a flow": `/reports?flowId=${flowId}`,
    "report, experiments": `/reports/experiments?flowId=${flowId}`,
    "report, who opened": "/reports/people?metric=opened",
    "report, who converted": "/reports/people?metric=converted",
    usage: "/usage",
  };
  return [
    ...Object.entries(paths).map(([name, path]) => ({
      name,
      times: 20,
      read: (turn: number) => api("GET", typeof path === "string" ? path : path(turn)),
    })),
    ...Object.entries(RULES).map(([name, rule]) => ({
      name: `segment count: ${name}`,
      times: 5,
      read: () => api("POST", "/segments/preview", { rule }),
    })),
  ];
}

/** Throws unless the API's counts equal those from plain SQL. */
export async function checkAnswers({ api, sql }: Reader, { flowId, segmentIds }: Seeded): Promise<void> {
  const expectCount = async (answer: number, rows: string): Promise<void> => {
    const count = (await sql.query<{ count: number }>(`SELECT count(*)::int FROM ${rows}`)).rows[0]?.count;
    assert.equal(answer, count, `The app counts ${answer} of ${rows}, and SQL ${count}.`);
  };
  for (const [path, rows] of Object.entries({
    "/contacts": "contacts",
    "/contacts?search=SMITH": "contacts WHERE email LIKE '%smith%'",
    "/contacts?search=sm": "contacts WHERE email LIKE '%sm%'",
    "/contacts?search=example.com": "contacts WHERE email LIKE '%example.com%'",
    "/contacts?tag=newsletter&consent=subscribed": `contacts WHERE 'newsletter' = ANY(tags) AND "emailConsent" = 'subscribed'`,
    "/contacts?tag=press": `contacts WHERE ${SEGMENTS.press.sql}`,
    [`/contacts?segmentId=${segmentIds.gold}`]: `contacts WHERE ${SEGMENTS.gold.sql}`,
    "/runs": "runs",
    [`/runs?flowId=${flowId}&reachedNodeId=split`]: `runs WHERE id IN (SELECT "runId" FROM steps WHERE "nodeId" = 'split')`,
    "/events": "events",
    "/messages?status=sent": "messages WHERE status = 'sent'",
  }))
    await expectCount(
      (await api<{ total: number }>("GET", `${path}${path.includes("?") ? "&" : "?"}limit=1`)).total,
      rows,
    );

  const report = await api<{ attributionDays: number; totals: Record<"entered" | "opened" | "converted", number> }>(
    "GET",
    "/reports?days=60",
  );
  await expectCount(report.totals.entered, "runs");
  await expectCount(report.totals.opened, `messages WHERE "openedAt" IS NOT NULL`);
  await expectCount(
    report.totals.converted,
    `orders o WHERE NOT cancelled AND EXISTS (SELECT FROM messages m WHERE m."contactId" = o."contactId"
       AND o."orderedAt" BETWEEN "clickedAt" AND "clickedAt" + ${report.attributionDays} * interval '24 hours')`,
  );
  const { count } = await api<{ count: number }>("POST", "/segments/preview", { rule: SEGMENTS.loyal.rule });
  await expectCount(count, `contacts WHERE ${SEGMENTS.loyal.sql}`);
}
