import { expect, test } from "vitest";
import { PUBLIC_CODES } from "@/server/insights/why/public-message-codes";
import { reasonFacts } from "@/server/insights/why/reason-facts";
import { RUN_REASONS } from "@/server/insights/why/reasons";
import { inTenant, MessageStatus } from "@/server/platform/db";
import { chain, DAY, email, onPurchase } from "../../support/flows";
import { sharedApp } from "../../support/shared-app";
import { query } from "../../support/sql";
import { createTenant, purchase } from "../../support/tenant";

const server = sharedApp();
const sql = (text, ...values) => query(server.databaseUrl, text, values);

const WAITING = `status = 'waiting', "endedAt" = NULL, "wakeAt" = '2030-01-01'`;
const RUN_CHANGES = [
  `status = 'exited', "heldOut" = true`,
  `status = 'exited'`,
  `status = 'exited'`,
  `status = 'exited', "endReason" = 'Refunded.'`,
  `status = 'failed'`,
  `status = 'cancelled'`,
  `${WAITING}, "waitingFor" = 'approval'`,
  `${WAITING}, "waitingFor" = 'time'`,
];

test("the tallied totals equal their lists, for every state of a run or a message", async () => {
  const shop = await createTenant(server);
  const flowId = await shop.publish(chain(onPurchase(), email("mail")));
  await shop.send(purchase("early"));
  await server.drain();
  server.clock.advance(2 * DAY);
  await shop.send(...Array.from({ length: RUN_CHANGES.length + 1 }, (_, index) => purchase(`c${index}`)));
  await server.drain();

  const [, ...runs] = await shop.list("/runs");
  for (const [index, change] of RUN_CHANGES.entries())
    await sql(`UPDATE runs SET ${change} WHERE id = $1`, runs[index].id);
  await sql(
    `UPDATE steps SET exit = NULL, reason = 'Order 1 was refunded.' WHERE "runId" = $1 AND position = 1`,
    runs[1].id,
  );
  await sql(
    `INSERT INTO messages ("tenantId", id, "runId", "nodeId", "flowId", "to", subject, text, status, "reasonCode", "bouncedAt", "createdAt")
     SELECT $1, id, $2, 'mail', $3, id, '', '', status, code, bounced, $4
     FROM (
       SELECT gen_random_uuid() AS id, * FROM unnest($5::"MessageStatus"[]) status, unnest($6::text[]) code, unnest(ARRAY[NULL, now()]) bounced
     ) every`,
    shop.id,
    runs[0].id,
    flowId,
    server.clock.now(),
    Object.values(MessageStatus),
    [null, ...Object.keys(PUBLIC_CODES)],
  );

  for (const [days, entered] of [
    [1, 9],
    [3, 10],
  ]) {
    const facts = (group) =>
      inTenant(server.app, shop.id, async (scope) => {
        const rows = (await reasonFacts(scope, { id: flowId, days })).facts[group];
        return scope.tx.$queryRaw`SELECT code, count(*)::int FROM ${rows} facts GROUP BY code`;
      });
    const byCode = (rows) => Object.fromEntries(rows.map(({ code, count }) => [code, count]));
    const [, ofRuns, , ofMessages] = (await shop.get(`/flows/${flowId}/why?days=${days}`)).groups;
    expect([ofRuns.total, ofRuns.reasons.map(({ code }) => code)]).toEqual([entered, Object.keys(RUN_REASONS)]);
    expect(byCode(ofRuns.reasons)).toEqual(byCode(await facts("entered")));
    expect(byCode(ofMessages.reasons)).toEqual(byCode(await facts("messages")));
  }
});
