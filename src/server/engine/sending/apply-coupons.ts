import { replaceSamples, samplesIn } from "@/flow/coupons";
import type { MessageIntent } from "@/flow/intents";
import { type CodeRequest, type Draw, drawCodes, grantCodes } from "@/server/commerce";
import { holdForCoupon, type SendableMessage, settleWaiting } from "@/server/delivery";
import type { TenantScope } from "@/server/platform/db";

function withCodes(draft: MessageIntent, codes: Map<string, string>): MessageIntent {
  const swap = (text: string): string => replaceSamples(text, codes);
  const { laidOut } = draft;
  const [html, text] = [draft.html && swap(draft.html), swap(draft.text)];
  const finished = { ...draft, subject: swap(draft.subject), html, text, laidOut: undefined };
  if (!laidOut) return finished;
  // If a sample is in the layout's fixed text, this no longer matches the body, which is then stored whole.
  const values = laidOut.values.map(swap);
  return { ...finished, laidOut: { layout: laidOut.layout, values, ...laidOut.layout.fill(values) } };
}

function requestOf({ id, runId, contactId, to, draft }: SendableMessage): CodeRequest[] {
  const samples = draft && runId ? samplesIn(draft) : [];
  return runId && samples.length > 0 ? [{ messageId: id, runId, contactId, to, samples, newCode: draft?.newCode }] : [];
}

/** Holds the messages that lack a code, and skips those whose code has been used. */
async function stopMessages(scope: TenantScope, draws: Draw[]): Promise<void> {
  const stopped = draws.flatMap((draw) => (draw.outcome === "drawn" ? [] : { ...draw, id: draw.request.messageId }));
  await settleWaiting(
    scope,
    stopped
      .filter(({ outcome }) => outcome === "redeemed")
      .map(({ id, key }) => ({ id, status: "skipped", reason: { code: "coupon-redeemed", key } })),
  );
  const lacking = stopped.filter(({ outcome }) => outcome === "lacking");
  for (const key of new Set(lacking.map((draw) => draw.key)))
    await holdForCoupon(
      scope,
      lacking.filter((draw) => draw.key === key),
      key,
    );
}

/**
 * Returns the messages that have their codes and pass `lastChecks`, with the codes in their drafts. Those checks count
 * only messages that can go, and a message that they stop uses no code.
 */
export async function applyCoupons(
  scope: TenantScope,
  flowId: string,
  messages: SendableMessage[],
  lastChecks: (messages: SendableMessage[]) => Promise<SendableMessage[]>,
): Promise<SendableMessage[]> {
  const requests = scope.tenant.hasCoupons ? messages.flatMap(requestOf) : [];
  if (requests.length === 0) return lastChecks(messages);
  const draws = await drawCodes(scope, requests);
  await stopMessages(scope, draws);
  const byMessage = new Map(draws.map((draw) => [draw.request.messageId, draw]));
  const passed = await lastChecks(messages.filter(({ id }) => (byMessage.get(id)?.outcome ?? "drawn") === "drawn"));
  const passedIds = new Set(passed.map(({ id }) => id));
  await grantCodes(
    scope,
    flowId,
    draws.filter(({ outcome, request }) => outcome === "lacking" || passedIds.has(request.messageId)),
  );
  return passed.map((message) => {
    const draw = byMessage.get(message.id);
    if (draw?.outcome !== "drawn" || !message.draft) return message;
    const codes = new Map([...draw.codes].map(([sample, { code }]) => [sample, code]));
    return { ...message, draft: withCodes(message.draft, codes) };
  });
}
