import { NIL, v5 as idFrom } from "uuid";
import { storableText } from "@/flow/json";
import { EmailLayout } from "@/flow/text/email-layout";
import type { RenderedMessage } from "@/flow/text/render-message";
import { insertRows, type TenantScope } from "@/server/platform/db";
import { messagingOf } from "@/server/tenancy";
import { finishEmailLayout, finishMessage, type UnfinishedMessage } from "./finish-message";
import { type FilledBody, fillLayout, type StoredLayout } from "./stored-layouts";

/** The columns of `messages` that hold a body. */
export interface StoredBody {
  html: string | null;
  text: string;
  headers: Record<string, string>;
  layoutId: string | null;
  slots: string[] | null;
}

export interface WrittenBody {
  stored: StoredBody;
  inFull(): Pick<StoredBody, "html" | "text" | "headers"> & Partial<Pick<FilledBody, "laidOut">>;
}

type FinishedLayout = StoredLayout & { isStored?: boolean };

/** Each rendered layout with footer and tracking added, by the settings that it was finished under. */
const finished = new WeakMap<EmailLayout, Map<string, FinishedLayout>>();
const MAX_VARIANTS = 20;

/** Builds the final bodies of one transaction's messages. A layout is stored once, and a message keeps only its values. */
export class BodyWriter {
  private readonly settings: string;
  private readonly used = new Map<EmailLayout, Map<string, FinishedLayout>>();

  constructor(private readonly scope: TenantScope) {
    const { brand, tracking } = messagingOf(scope.tenant);
    this.settings = JSON.stringify([scope.tenant.id, scope.app.config.appUrl, brand, tracking]);
  }

  write(message: UnfinishedMessage, laidOut: RenderedMessage["laidOut"]): WrittenBody {
    // If the body was changed after rendering, it no longer matches the layout, so store it in full.
    if (!laidOut || laidOut.html !== message.html || laidOut.text !== message.text) {
      const { html, text, headers } = finishMessage(this.scope, message);
      const body = { html: html && storableText(html), text: storableText(text), headers };
      return { stored: { ...body, layoutId: null, slots: null }, inFull: () => body };
    }
    // What is sent must be what is stored, or a retry would differ from its first attempt.
    const slots = laidOut.values.map(storableText);
    const layout = this.finish(message, laidOut.layout, slots.length);
    return {
      stored: { html: "", text: "", headers: {}, layoutId: layout.id, slots },
      inFull: () => fillLayout(this.scope, layout, message.id, slots),
    };
  }

  private finish(message: UnfinishedMessage, rendered: EmailLayout, slotCount: number): FinishedLayout {
    const { transactional, utmTags } = message;
    const key = `${transactional} ${slotCount} ${utmTags ? `${utmTags.content.length} ${utmTags.content}${utmTags.name}` : ""}`;
    const used = this.used.get(rendered) ?? new Map<string, FinishedLayout>();
    this.used.set(rendered, used);
    let layout = used.get(key);
    if (layout) return layout;

    const variants = finished.get(rendered) ?? new Map<string, FinishedLayout>();
    finished.set(rendered, variants);
    layout = variants.get(this.settings + key);
    if (!layout) {
      const { html, text, plan } = finishEmailLayout(
        this.scope,
        { ...message, html: rendered.html, text: rendered.text },
        slotCount,
      );
      layout = { id: idFrom(JSON.stringify([html, text, plan]), NIL), body: new EmailLayout(html ?? "", text), plan };
      if (variants.size === MAX_VARIANTS) variants.clear();
      variants.set(this.settings + key, layout);
    }
    used.set(key, layout);
    return layout;
  }

  /** A layout counts as stored only once another transaction is seen to have stored it, as this one may roll back. */
  async save(): Promise<void> {
    const { tx } = this.scope;
    const unsure = [...this.used.values()].flatMap((used) => [...used.values()]).filter(({ isStored }) => !isStored);
    if (unsure.length === 0) return;
    const rows = await tx.$queryRaw<{ id: string; isOurs: boolean | null }[]>`
      SELECT id, xmin = xid(pg_current_xact_id()) AS "isOurs" FROM layouts WHERE id = ANY(${unsure.map(({ id }) => id)}::uuid[])`;
    const present = new Map(rows.map(({ id, isOurs }) => [id, !isOurs]));
    for (const layout of unsure) layout.isStored = present.get(layout.id);
    const missing = unsure.filter(({ id }) => !present.has(id)).sort((a, b) => a.id.localeCompare(b.id));
    await insertRows(
      tx,
      "layouts",
      missing.map(({ id, body: { html, text }, plan }) => ({ id, html, text, links: plan })),
      "ON CONFLICT DO NOTHING",
    );
  }
}
