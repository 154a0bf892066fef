import { inTenant } from "@/server/db/scope";
import { chain, email, node, onPurchase } from "./flows";
import { addMember } from "./members";
import { createTenant, purchase } from "./tenant";

/** A tenant with a row in every table, and a record of each kind in the state that its procedures need. */
export async function populatedTenant(server) {
  const shop = await createTenant(server);
  const segment = await shop.post("/segments", { name: "Everyone", rule: { all: [] } });
  const template = await shop.post("/templates", { name: "Template", subject: "Subject", body: "Body" });
  const review = node("review", "approval", { title: "Review" });
  const flow = await shop.publish(chain(onPurchase({ reentry: "once" }), email("held", "{{ missing }}"), review));
  const failing = await shop.publish(chain(onPurchase(), email("broken", "{{ 1 | money: 'pounds' }}")));
  await shop.send(purchase("a"), purchase("a"));
  await server.drain(shop.id);
  await addMember(server, shop.id, "viewer");
  await inTenant(server.app, shop.id, ({ tx }) =>
    tx.batch.create({
      data: {
        flowId: flow,
        from: "",
        account: "",
        attempts: 0,
        openAttempts: 0,
        dueAt: new Date("2100"),
        createdAt: new Date(),
      },
    }),
  );

  const first = async (path) => (await shop.list(path))[0].id;
  const ids = {
    flows: flow,
    runs: await first(`/runs?flowId=${failing}`),
    segments: segment.id,
    templates: template.id,
    approvals: await first("/approvals"),
    contacts: await first("/contacts"),
    events: await first("/events"),
    keys: await first("/keys"),
    messages: await first("/messages"),
    products: await first("/products"),
  };
  return { shop, ids };
}

/** Input that is valid for any procedure, since each ignores what it does not know. Its id is of the router's kind. */
export function sampleInput(path, ids) {
  const [router, procedure] = path.split(".");
  const takesId =
    !["list", "create", "overview", "retryFailed", "sendTestPurchase"].includes(procedure) &&
    path !== "messages.counts";
  return {
    id: takesId ? ids[router] : undefined,
    flowId: ids.flows,
    name: "Name",
    subject: "Subject",
    body: "Body",
    rule: { all: [] },
    approved: true,
    action: "discard",
    emailConsent: "unsubscribed",
    ...(router === "keys" && { kind: "api" }),
  };
}
