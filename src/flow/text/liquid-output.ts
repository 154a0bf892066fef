import { Context, type Emitter, type Output, type Template, toValue, toValueSync } from "liquidjs";
import { readKey } from "../json";
import type { Slots } from "./email-layout";
import { escapeHtml, needsEscaping } from "./escape-html";
import { asText, RenderedText } from "./rendered-text";

export class MessageContext extends Context {
  html = false;
  readonly blanks = new Set<string>();
  /**
   * Receives values written directly to `output`. Captured values get no slot, since a filter may change them later.
   */
  slots?: Slots;
  readonly output = new RenderedText();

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

/** A `{{ placeholder }}` that escapes its value once, and notes when it has neither a value nor a fallback. */
export class GuardedOutput implements Template {
  readonly token: Output["token"];
  private readonly escaped: boolean;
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
    const slots = emitter === context.output ? context.slots : undefined;
    if (slots) text = this.escaped && needsEscaping(text) ? slots.inline(text) : slots.place(text);
    else if (context.html && !this.escaped) text = escapeHtml(text);
    if (context.html && this.breaksLines) text = text.replace(/\r?\n/g, "<br />\n");
    emitter.write(text);
  }

  arguments(): ReturnType<Output["arguments"]> {
    return this.output.arguments();
  }
}
