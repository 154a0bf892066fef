import { Liquid, Output, Parser, type Template, type TopLevelToken, TypeGuards } from "liquidjs";
import { LRUCache } from "lru-cache";
import type { JsonObject } from "../json";
import type { Slots } from "./email-layout";
import { registerFilters } from "./liquid-filters";
import { GuardedOutput, MessageContext } from "./liquid-output";
import { indexLiquidPositions } from "./liquid-positions";
import { FixedPart, renderBodiesDirectly, renderParts } from "./liquid-renderer";
import { compileTag } from "./liquid-tags";
import { Place } from "./place";
import { chargeRenderBudget } from "./render-budget";
import { MAX_RENDERED_LENGTH } from "./rendered-text";
import { registerUrlFilters } from "./url-filters";

export const MAX_TEMPLATE_LENGTH = 500_000;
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

registerFilters(engine);
registerUrlFilters(engine);
renderBodiesDirectly(engine);

function bracketsNestTooDeep(source: string): boolean {
  let depth = 0;
  for (const [bracket] of source.matchAll(/[[\]()]/g)) {
    depth = "[(".includes(bracket) ? depth + 1 : Math.max(0, depth - 1);
    if (depth > MAX_DEPTH) return true;
  }
  return false;
}

class GuardedParser extends Parser {
  /** Variables set by `{% capture %}`. Their text was escaped when captured, so it must not be escaped again. */
  private readonly captured = new Set<string>();
  private depth = 0;
  readonly fixedText: string[] = [];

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
    if (TypeGuards.isTagToken(token)) compileTag(template);
    if (TypeGuards.isHTMLToken(token)) {
      this.fixedText.push(token.getContent());
      return new FixedPart(token, token.getContent()) as unknown as Output;
    }
    return template instanceof Output ? (new GuardedOutput(template, this.captured) as unknown as Output) : template;
  }
}

const parsed = new LRUCache<string, { templates: Template[]; fixedText: string[] }>({
  maxSize: 20 * MAX_TEMPLATE_LENGTH,
  sizeCalculation: (_parsed, source) => source.length + 1_000,
  memoMethod(source) {
    const parser = new GuardedParser(engine);
    return { templates: parser.parse(source), fixedText: parser.fixedText };
  },
});

/** The text between a template's tags and placeholders, but not that in `raw` or `comment`. Throws on a syntax error. */
export const fixedTextOf = (source: string): string[] => parsed.memo(source).fixedText;

/** The paths that a template reads, such as `["nodes", "save", "contentId"]`. Throws on a syntax error. */
export function liquidReads(source: string): string[][] {
  return engine
    .globalVariableSegmentsSync(parsed.memo(source).templates, { partials: false })
    .map((path) => path.map(String));
}

export interface Rendered {
  text: string;
  /** Placeholders that had no value and no fallback. */
  blanks: string[];
  /** Which fixed parts and slots were written, in order. It identifies an email layout and is far shorter. */
  path: string;
}

function render(templates: Template[], context: MessageContext): string {
  try {
    renderParts(templates, context, context.output);
    return context.output.buffer;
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

/** With `slots`, the returned text is an email layout with slot markers, and the values are collected in `slots`. */
export function renderLiquid(source: string, variables: JsonObject, place: "html" | "text", slots?: Slots): Rendered {
  const { templates } = parsed.memo(source);
  // Copy the variables, because Liquid's `increment` tag writes to them.
  const context = new MessageContext({ ...variables }, engine.options, { sync: true }, { liquid: engine });
  context.html = place === "html";
  if (context.html) context.output.place = Place.inHtml;
  context.slots = slots;
  const text = chargeRenderBudget(() => render(templates, context));
  checkRenderedLength(text);
  return { text, blanks: [...context.blanks], path: context.output.path };
}
