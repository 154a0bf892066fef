import fc from "fast-check";
import { Resend } from "resend";
import { afterEach, expect, test, vi } from "vitest";
import { storableText } from "@/flow/json";
import { EmailLayout, slotAt } from "@/flow/text/email-layout";
import { encodeBatch } from "@/server/delivery/providers/resend-request";

afterEach(() => vi.unstubAllGlobals());

const text = fc
  .string({
    unit: fc.oneof(
      fc.constantFrom(...`"\\<>&'\n\u2028é☕😀`),
      fc.string({ unit: "binary", minLength: 1, maxLength: 1 }),
    ),
  })
  .map((value) => storableText(value).replaceAll("\u0001", ""));
const withSlots = fc.array(fc.oneof(text, fc.nat(3).map(slotAt))).map((parts) => parts.join(""));
const body = fc.oneof(
  fc.record({ html: fc.option(text), text }),
  fc.tuple(withSlots, withSlots, fc.array(text, { minLength: 4, maxLength: 4 })).map(([html, plain, values]) => {
    const layout = new EmailLayout(html, plain);
    return { ...layout.fill(values), laidOut: { layout, values } };
  }),
);
const message = fc.record({
  id: fc.uuid(),
  to: text.map((name) => `${name.replaceAll("@", "")}@example.com`),
  subject: text,
  replyTo: fc.option(text, { nil: undefined }),
  header: text,
  body,
});

test("a batch is encoded byte for byte as Resend's SDK encodes it", async () => {
  let sent;
  vi.stubGlobal("fetch", async (_url, { body }) => ((sent = body), Response.json({ data: [] })));
  const property = fc.asyncProperty(text, fc.array(message, { minLength: 1, maxLength: 3 }), async (from, messages) => {
    await new Resend("re_test").batch.send(
      messages.map(({ id, header, body: { html, text }, ...rest }) => ({
        ...rest,
        from,
        text,
        html: html ?? undefined,
        headers: { "List-Unsubscribe": header },
        tags: [{ name: "message", value: id }],
      })),
    );
    const outgoing = messages.map(({ id, to, subject, replyTo, header, body }) => ({
      id,
      to,
      subject,
      ...body,
      headers: { "List-Unsubscribe": header, "Reply-To": replyTo },
    }));
    expect(encodeBatch(from, outgoing).toString()).toBe(sent);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});
