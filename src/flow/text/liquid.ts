import {
  Context,
  type Emitter,
  Liquid,
  Output,
  Parser,
  type Template,
  toValue,
  TypeGuards,
  toValueSync,
  type TopLevelToken,
} from "liquidjs";
import { LRUCache } from "lru-cache";
import type { JsonObject } from "../json";
import { formatMoney } from "../money";
import { escapeHtml } from "./escape-html";
import type { Slots } from "./layout";
import { indexLiquidPositions } from "./liquid-positions";
import { spendingRenderTime } from "./render-budget";
import { textColorOn } from "./text-color";

export const MAX_TEMPLATE_LENGTH = 500_000;
const MAX_RENDERED_LENGTH = 1_000_000;
const MAX_RENDER_MS = 1_000;
const MAX_DEPTH = 100;
const MAX_TOKENS = 20_000;

indexLiquidPositions();

const engine = new Liquid({
  templates: {},
  strictFilters: true,
  ownPropertyOnly: true,
  timezoneOffset: 0,
  locale: "en",
  parseLimit: MAX_TEMPLATE_LENGTH,
  renderLimit: MAX_RENDER_MS,
  memoryLimit: 10 * MAX_RENDERED_LENGTH,
});
// The first four read other files; the rest write values without passing through `GuardedOutput`.
for (const tag of ["include", "render", "layout", "block", "echo", "cycle"]) delete engine.tags[tag];

engine.registerFilter("money", function (amount: unknown, currency?: unknown) {
  if (amount === undefined || amount === null) return amount;
  const code =
    currency ??
    [["order"], ["event", "properties"], ["tenant"]]
      .map((path): unknown => this.context.getSync([...path, "currency"]))
      .find((candidate) => typeof candidate === "string" && /^[a-z]{3}$/i.test(candidate));
  return formatMoney(Number(amount), String(code));
});

const ZONELESS = /^\d{4}-\d\d-\d\d([T ][\d:.]+)?$/;
const formatDate = engine.filters.date;

engine.registerFilter("date", function (value: unknown, format?: unknown, zone?: unknown) {
  if (typeof formatDate !== "function") throw new Error("Liquid has no date filter.");
  const read = (...path: string[]): unknown => this.context.getSync(path);
  // A birthday is the same day everywhere, so what names no zone is shown as written.
  const written = typeof value === "string" && ZONELESS.exec(value);
  if (written) return formatDate.call(this, written[1] ? `${value.replace(" ", "T")}Z` : value, format, 0);
  const moment = value === "now" || value === "today" ? (read("now") ?? value) : value;
  return formatDate.call(this, moment, format, zone ?? read("contact", "timezone") ?? read("tenant", "timezone"));
});

engine.registerFilter("text_color", (background: unknown) => textColorOn(String(background)));

class MessageContext extends Context {
  html = false;
  readonly blanks = new Set<string>();
  /** Takes the values that are written straight to `output`. What a tag captures may be changed later, so it is not. */
  slots?: Slots;
  readonly output: Emitter = {
    buffer: "",
    write(text: unknown) {
      this.buffer += asText(toValue(text));
    },
  };

  /** Liquid checks the time only between tags, but a filter such as `where_exp` loops, and pushes for each item. */
  override push(scope: object): number {
    this.renderLimit.check();
    return super.push(scope);
  }
}

function asText(value: unknown): string {
  if (value === undefined || value === null) return "";
  if (Array.isArray(value)) return value.map(asText).join("");
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

/** A `{{ placeholder }}` that escapes its value once, and notes when it has neither a value nor a fallback. */
class GuardedOutput implements Template {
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

  *render(context: MessageContext, emitter: Emitter): Generator<unknown, void, unknown> {
    let text = asText(toValue(yield this.output.value.value(context, false)));
    if (text === "" && !this.hasFallback) {
      const initial: unknown = toValue(yield this.output.value.initial.evaluate(context, false));
      if (initial === undefined || initial === null) context.blanks.add(this.token.content.split("|")[0]?.trim() ?? "");
    }
    context.memoryLimit.use(text.length);
    const slots = emitter === context.output ? context.slots : undefined;
    if (slots) text = this.escaped && /[&<>"']/.test(text) ? slots.inline(text) : slots.place(text);
    else if (context.html && !this.escaped) text = escapeHtml(text);
    if (context.html && this.breaksLines) text = text.replace(/\r?\n/g, "<br />\n");
    emitter.write(text);
  }

  arguments(): ReturnType<Output["arguments"]> {
    return this.output.arguments();
  }
}

function bracketsNestTooDeep(source: string): boolean {
  let depth = 0;
  for (const [bracket] of source.matchAll(/[[\]()]/g)) {
    depth = "[(".includes(bracket) ? depth + 1 : Math.max(0, depth - 1);
    if (depth > MAX_DEPTH) return true;
  }
  return false;
}

class GuardedParser extends Parser {
  /** Captured text was escaped as it was captured. */
  private readonly captured = new Set<string>();
  private depth = 0;

  override parseToken(token: TopLevelToken, remaining: TopLevelToken[]): ReturnType<Parser["parseToken"]> {
    // Text between the tags makes tokens too.
    if (remaining.length > 2 * MAX_TOKENS)
      throw new Error(`a template can hold ${MAX_TOKENS.toLocaleString("en")} tags and placeholders at most`);
    if (this.depth++ > MAX_DEPTH || (!TypeGuards.isHTMLToken(token) && bracketsNestTooDeep(token.getText())))
      throw new Error(`tags and brackets can nest ${MAX_DEPTH} levels at most`);
    const template = super.parseToken(token, remaining);
    this.depth--;
    if ("name" in template && template.name === "capture" && "variable" in template)
      this.captured.add(String(template.variable));
    return template instanceof Output ? (new GuardedOutput(template, this.captured) as unknown as Output) : template;
  }
}

const parsed = new LRUCache<string, Template[]>({
  maxSize: 20 * MAX_TEMPLATE_LENGTH,
  sizeCalculation: (_templates, source) => source.length + 1_000,
  memoMethod: (source) => new GuardedParser(engine).parse(source),
});

/** The paths that a template reads, such as `["nodes", "save", "contentId"]`. Throws on a syntax error. */
export function liquidReads(source: string): string[][] {
  return engine.globalVariableSegmentsSync(parsed.memo(source), { partials: false }).map((path) => path.map(String));
}

export interface Rendered {
  text: string;
  /** Placeholders that had no value and no fallback. */
  blanks: string[];
}

function render(templates: Template[], context: MessageContext): string {
  try {
    return String(toValueSync(engine.renderer.renderTemplates(templates, context, context.output)));
  } catch (error) {
    if (error instanceof Error)
      error.message = error.message
        .replace("template render limit exceeded", "rendering passed its limit of 1 second")
        .replace("memory alloc limit exceeded", "rendering passed its limit of 10,000,000 characters and items");
    throw error;
  }
}

export function checkRenderedLength(text: string): void {
  if (text.length > MAX_RENDERED_LENGTH)
    throw new Error(`The result is longer than ${MAX_RENDERED_LENGTH.toLocaleString("en")} characters.`);
}

/** With `slots`, the result is a layout, and its values are left there. */
export function renderLiquid(source: string, scope: JsonObject, place: "html" | "text", slots?: Slots): Rendered {
  const templates = parsed.memo(source);
  // A copy, because `increment` writes to the scope.
  const context = new MessageContext({ ...scope }, engine.options, { sync: true }, { liquid: engine });
  context.html = place === "html";
  context.slots = slots;
  const text = spendingRenderTime(() => render(templates, context));
  checkRenderedLength(text);
  return { text, blanks: [...context.blanks] };
}
