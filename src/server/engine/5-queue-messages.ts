import { v7 as newId } from "uuid";
import { samplesIn } from "@/flow/coupons";
import { stopReasonOf } from "@/flow/intents";
import {
  addMessages,
  BodyWriter,
  checkBrakeOnQueue,
  concealReason,
  loadUtmNames,
  reasonColumns,
  type StoredBody,
  storedMessageContent,
  utmTagsFor,
} from "@/server/delivery";
import type { TenantScope } from "@/server/platform/db";
import type { RunIntent } from "./runs/run-advance";
import { contactIdFor, inputsOf } from "./sending/message-inputs";

const NO_BODY = { html: null, text: "", headers: {}, layoutId: null, slots: null };

/**
 * Records that contacts get messages, in the transaction of the step that decided it. Delivery writes the body, unless
 * the step's words are final: a manager approved them, or an extension made them. Even those wait for delivery if they
 * need a coupon code.
 */
export async function queueMessages(scope: TenantScope, intents: RunIntent<"message">[]): Promise<void> {
  if (intents.length === 0) return;
  const names = intents.every(({ writtenAtSending }) => writtenAtSending)
    ? new Map<string, string>()
    : await loadUtmNames(scope);
  const bodies = new BodyWriter(scope);
  const rows = intents.map((intent) => {
    const { run, contact, nodeId, to, subject, html, text, secret, writtenAtSending } = intent;
    const { channel = "email", transactional = false, topicId = null, variant = null } = intent;
    const status = intent.skippedBecause ? "skipped" : intent.heldBecause ? "held" : "queued";
    const reason = stopReasonOf(intent);
    const id = newId();
    const needsCode =
      status === "queued" && !writtenAtSending && scope.tenant.hasCoupons && samplesIn(intent).length > 0;
    const inputs = needsCode
      ? { unfinished: { subject, html, text, secret, newCode: intent.newCode } }
      : inputsOf(intent, status === "held");
    let body: StoredBody = NO_BODY;
    if (status !== "queued") body = { ...NO_BODY, html, text };
    else if (!writtenAtSending && !needsCode) {
      const utmTags = utmTagsFor(names, { flowId: run.flowId, nodeId, variant }, secret);
      body = bodies.write(
        { id, channel, transactional, html, text, utmTags },
        secret ? undefined : intent.laidOut,
      ).stored;
    }
    const row = {
      id,
      runId: run.id,
      flowId: run.flowId,
      nodeId,
      contactId: contactIdFor(to, contact),
      to,
      channel,
      transactional,
      topicId,
      variant,
      status,
      createdAt: scope.now,
      versionId: writtenAtSending && status !== "skipped" ? run.versionId : null,
      source: status === "skipped" ? null : inputs,
      sealed: null,
      subject,
      ...body,
      ...reasonColumns(reason && secret ? concealReason(reason) : reason),
    };
    return secret ? { ...row, ...storedMessageContent(scope, row, secret) } : row;
  });
  await bodies.save();
  await addMessages(scope, rows);
  await checkBrakeOnQueue(scope, rows);
}
