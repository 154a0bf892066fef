import { decodeHTMLAttribute } from "entities";
import { Context, type Emitter, type Output, type Template, toValue, toValueSync } from "liquidjs";
import { readKey } from "../json";
import type { Slots } from "./email-layout";
import { escapeHtml, needsEscaping } from "./escape-html";
import { Place } from "./place";
import { asText, RenderedText } from "./rendered-text";
import { startsQuery, URL_FILTERS } from "./url-parts";

export class MessageContext extends Context {
  html = false;
  readonly blanks = new Set<string>();
  /**
   * Receives values written directly to `output`. Captured values get no slot, since a filter may change them later.
   */
  slots?: Slots;
  readonly output = new RenderedText(Place.inText);
  /** The URL filter that returned each text, so that it is not encoded again after an `assign` or a `capture`. */
  encodedBy?: Map<string, string>;
  private captures?: Map<Emitter, { place: Place }>;

  /**
   * Holds the place that an emitter's text has reached. A capture starts afresh: as a query if its `firstText` looks like
   * one, or else as running text.
   */
  cursorOf(emitter: Emitter, firstText = ""): { place: Place } {
    if (emitter === this.output) return this.output;
    let cursor = (this.captures ??= new Map()).get(emitter);
    if (!cursor) {
      const place = this.html ? Place.inHtml : Place.inText;
      this.captures.set(emitter, (cursor = { place: startsQuery(firstText) ? place.asQuery : place }));
    }
    return cursor;
  }

  /**
   * Liquid checks its time limit only between tags. Looping filters such as `where_exp` push per item, so check here.
   */
  override push(variables: object): number {
    this.renderLimit.check();
    return super.push(variables);
  }

  /** Reads own properties directly. Variables are plain data, so Liquid's checks for promises can be left out. */
  override _getFromScope(scope: unknown, path: Parameters<Context["_getFromScope"]>[1]): unknown {
    if (typeof path === "string") return super._getFromScope(scope, path);
    let value = scope;
    for (const key of path) {
      const own = typeof key === "string" && typeof value === "object" ? readKey(value, key) : undefined;
      value = own === undefined || typeof own === "function" ? this.readProperty(value as object, key) : own;
    }
    return value;
  }
}

/**
 * A `{{ placeholder }}` that encodes its value once for its place in a URL, escapes it once for HTML, and notes when it
 * has neither a value nor a fallback.
 */
export class GuardedOutput implements Template {
  readonly token: Output["token"];
  private readonly escaped: boolean;
  private readonly isRaw: boolean;
  private readonly encodedBy: string | undefined;
  private readonly hasFallback: boolean;
  private readonly breaksLines: boolean;

  constructor(
    private readonly output: Output,
    captured: ReadonlySet<string>,
  ) {
    this.token = output.token;
    const { filters } = output.value;
    // Line breaks become tags after escaping, or the tags would be escaped too.
    this.breaksLines = filters.at(-1)?.name === "newline_to_br";
    if (this.breaksLines) filters.pop();
    const names = filters.map((filter) => filter.name);
    this.hasFallback = names.includes("default");
    this.isRaw = names.at(-1) === "raw";
    this.encodedBy = names.findLast((name) => URL_FILTERS.includes(name));
    this.escaped =
      captured.has(this.token.content.trim()) || ["escape", "escape_once", "raw"].includes(names.at(-1) ?? "");
  }

  render(context: MessageContext, emitter: Emitter): void {
    let text = asText(toValue(toValueSync(this.output.value.value(context, false))));
    if (text === "" && !this.hasFallback) {
      const initial: unknown = toValue(toValueSync(this.output.value.initial.evaluate(context, false)));
      if (initial === undefined || initial === null) context.blanks.add(this.token.content.split("|")[0]?.trim() ?? "");
    }
    context.memoryLimit.use(text.length);

    const cursor = context.cursorOf(emitter);
    const { place } = cursor;
    let isMarkup = context.html && this.escaped;
    // Escaped text is unescaped first, or `&amp;` would be encoded in place of `&`. Text with a tag is not for the URL.
    if (place.isInsideUrl && !this.isRaw && !(isMarkup && text.includes("<"))) {
      if (isMarkup) text = decodeHTMLAttribute(text);
      isMarkup = false;
    }
    if (!isMarkup && !this.isRaw) text = place.encode(text, this.encodedBy ?? context.encodedBy?.get(text));
    cursor.place = isMarkup && needsEscaping(text) ? place.afterSource(text) : place.afterValue(text);

    const slots = emitter === context.output ? context.slots : undefined;
    if (slots) text = isMarkup && needsEscaping(text) ? slots.inline(text) : slots.place(text);
    else if (context.html && !isMarkup) text = escapeHtml(text);
    if (context.html && this.breaksLines) text = text.replace(/\r?\n/g, "<br />\n");
    if (emitter === context.output) context.output.append(text, text);
    else emitter.write(text);
  }

  arguments(): ReturnType<Output["arguments"]> {
    return this.output.arguments();
  }
}
