import {
  type Context,
  type Emitter,
  type Liquid,
  LiquidError,
  RenderError,
  type Template,
  type Token,
  toValueSync,
} from "liquidjs";
import { fixedPartId } from "./email-layout";
import type { MessageContext } from "./liquid-output";
import { FixedText } from "./place";
import { RenderedText } from "./rendered-text";

/** The text between two tags or placeholders. */
export class FixedPart extends FixedText implements Template {
  readonly id = fixedPartId();

  constructor(
    readonly token: Token,
    text: string,
  ) {
    super(text);
  }

  render(context: MessageContext, emitter: Emitter): void {
    const cursor = context.cursorOf(emitter, this.text);
    cursor.place = this.placeAfter(cursor.place);
    emitter.write(this.text);
  }
}

export function renderParts(parts: Template[], context: Context, output: RenderedText): void {
  // Reading the clock costs more than writing a fixed part, so it is read only after work that can take time.
  let mayBeLate = true;
  if (parts.length === 0) context.renderLimit.check();
  for (const part of parts) {
    if (mayBeLate) context.renderLimit.check();
    mayBeLate = !(part instanceof FixedPart);
    try {
      if (part instanceof FixedPart) {
        output.append(part.text, part.id);
        output.place = part.placeAfter(output.place);
      } else {
        const returned: unknown = toValueSync(part.render(context, output));
        if (returned) output.write(returned);
      }
    } catch (error) {
      throw LiquidError.is(error) ? error : new RenderError(error as Error, part);
    }
    if (context.breakCalled || context.continueCalled) return;
  }
}

/**
 * Has tags such as `if` and `for` render their bodies with `renderParts`, which needs no generator for each part.
 * The body of a `capture` is not written to the result, and stays with Liquid's renderer.
 */
export function renderBodiesDirectly({ renderer }: Liquid): void {
  const fallback = renderer.renderTemplates.bind(renderer);
  // Tags only yield what this returns, and Liquid passes a yielded value through unless it is a generator.
  renderer.renderTemplates = ((parts, context, emitter) =>
    emitter instanceof RenderedText
      ? renderParts(parts, context, emitter)
      : fallback(parts, context, emitter)) as typeof fallback;
}
