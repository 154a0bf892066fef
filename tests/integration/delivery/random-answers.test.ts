import fc from "fast-check";
import { expect, test } from "vitest";
import { processEvents } from "@/server/engine/2-process-events";
import { deliverMessages } from "@/server/engine/6-deliver-messages";
import { chain, email, HOUR, node, onPurchase, SECOND } from "../../support/flows";
import { recordingServer } from "../../support/recording-server";
import { startResendStandIn } from "../../support/resend-stand-in";
import { sharedApp } from "../../support/shared-app";
import { createTenant, identify, purchase } from "../../support/tenant";

const server = sharedApp();

/** The app of a process that dies at its nth transaction. A slice's third records what the provider answered. */
function dyingAt(nth) {
  const { app } = server;
  let count = 0;
  const tenantTransaction = (...given) =>
    ++count >= nth ? Promise.reject(new Error("The connection is gone")) : app.db.tenantTransaction(...given);
  return { ...app, db: { ...app.db, tenantTransaction } };
}

async function startResend(shop) {
  const resend = await startResendStandIn({ clock: server.clock });
  server.app.config.resend = resend.config;
  resend.ignorePermissiveMode();
  resend.refuse("p4@example.com");
  await shop.publish(chain(onPurchase(), email("mail", "{{ order.id }}")));
  return { ...resend, accepted: () => resend.emails.map(({ subject }) => subject) };
}

const TWILIO_ANSWERS = {
  "accept-then-drop": { isAccepted: true },
  "accept-then-error": { isAccepted: true, answer: { status: 502, body: "Bad gateway" } },
  drop: {},
  "server-error": { answer: { status: 500, body: "Oops" } },
  "rate-limit": { answer: { status: 429, json: { code: 20429, message: "Too many" } } },
  "daily-quota": { answer: { status: 429, json: { code: 63038, message: "Daily limit" } } },
  unauthorized: { answer: { status: 401, json: { code: 20003, message: "Authenticate" } } },
  "bad-request": { answer: { status: 400, json: { code: 21211, message: "Invalid number" } } },
};

async function startTwilio(shop) {
  const [faults, accepted] = [[], []];
  const twilio = await recordingServer(({ body }, count) => {
    const { isAccepted, answer } = TWILIO_ANSWERS[faults.shift()] ?? {
      isAccepted: true,
      answer: { status: 201, json: { sid: `SM${count}` } },
    };
    if (isAccepted) accepted.push(new URLSearchParams(body).get("Body"));
    return answer ?? "drop";
  });
  server.app.config.twilioBaseUrl = twilio.url;
  const settings = { accountSid: `AC${"0".repeat(32)}`, sender: "+15005550006", perSecond: 100 };
  const { id } = await shop.post("/connections", { type: "twilio", name: "Texts", secret: shop.id, settings });
  await shop.request("PATCH", "/messaging", { sms: { connectionId: id } });
  await shop.publish(chain(onPurchase(), node("text", "send-sms", { body: "{{ order.id }}", transactional: true })));
  return {
    close: twilio.close,
    failNext: (fault) => faults.push(fault),
    clearFaults: () => faults.splice(0),
    accepted: () => accepted,
  };
}

const RESEND_FAULTS = ["accept-then-drop", "accept-then-drop", "drop", "server-error", "bad-request", "bad-request"];
const PROVIDERS = [
  ["email", startResend, [...RESEND_FAULTS, "rate-limit", "daily-quota", "unauthorized"]],
  ["sms", startTwilio, Object.keys(TWILIO_ANSWERS)],
];

test.each(PROVIDERS)(
  "whatever the %s provider answers, and whenever we die, no message is accepted twice",
  async (channel, start, faults) => {
    const step = fc.record({
      buyers: fc.nat(3),
      faults: fc.array(fc.constantFrom(...faults), { maxLength: 3 }),
      diesAt: fc.constantFrom(Infinity, Infinity, 2, 3, 3),
      wait: fc.constantFrom(0, SECOND, 20 * SECOND, 20 * SECOND, HOUR, 24 * HOUR),
      act: fc.constantFrom("nothing", "release", "release", "resend", "optOut"),
    });
    const seen = new Set();

    async function play(steps) {
      const shop = await createTenant(server);
      const provider = await start(shop);
      const acts = {
        nothing: () => undefined,
        release: () => shop.post("/holds/provider", { action: "release" }),
        resend: () => shop.post("/messages/resend", {}),
        async optOut() {
          const waiting = (await shop.list("/messages?status=queued"))[0];
          if (waiting) await shop.post("/suppressions", { address: waiting.to });
        },
      };
      let people = 0;
      for (const { buyers, faults, diesAt, wait, act } of steps) {
        for (const id of Array.from({ length: buyers }, () => people++))
          await shop.send(
            identify(`p${id}`, { phone: `+141555501${10 + id}` }),
            purchase(`p${id}`, { order_id: `order-${id}` }),
          );
        for (const fault of faults) provider.failNext(fault);
        await processEvents(server.app, shop.id);
        await deliverMessages(dyingAt(diesAt), shop.id, channel).catch(({ message }) =>
          expect(message).toBe("The connection is gone"),
        );
        server.clock.advance(wait);
        await acts[act]();
        await server.drain(shop.id);
      }
      provider.clearFaults();
      for (const act of ["release", "resend", "release", ...Array(9).fill("nothing")]) {
        await acts[act]();
        server.clock.advance(2 * HOUR);
        await server.drain(shop.id);
      }
      await provider.close();

      const accepted = provider.accepted();
      expect(accepted).toEqual([...new Set(accepted)]);
      const messages = await shop.list("/messages");
      expect(messages).toHaveLength(people);
      for (const { status, subject, reason } of messages) {
        seen.add(status);
        expect(["sent", "failed", "unknown", "skipped"], `${subject}: ${reason}`).toContain(status);
        const isInDoubt = status === "unknown" || reason?.includes("may have gone through");
        if (!isInDoubt) expect(accepted.includes(subject), subject).toBe(status === "sent");
      }
    }

    await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 8, maxLength: 8 }), play), {
      seed: 5,
      numRuns: 15,
      endOnFailure: true,
    });
    expect([...seen]).toEqual(expect.arrayContaining(["sent", "unknown", "skipped"]));
  },
);
