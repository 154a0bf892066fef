import {
  AssignTag,
  type Context,
  evalToken,
  ForTag,
  IfTag,
  isTruthy,
  type Template,
  toValueSync,
  TypeGuards,
  UnlessTag,
  Value,
} from "liquidjs";
import { GuardedOutput } from "./liquid-output";
import { FixedPart, renderParts } from "./liquid-renderer";
import { RenderedText } from "./rendered-text";

type DirectRender = (context: Context, output: RenderedText) => void;

/** Finds whatever could read `forloop`: its name, a computed variable such as `[name]`, or a filter like `where_exp`. */
const MAY_READ_FORLOOP = /forloop|_exp|\[(?!\d+\])/;

function needsNoForloop(part: Template): boolean {
  if (part instanceof FixedPart) return true;
  if (part instanceof IfTag || part instanceof UnlessTag)
    return (
      part.branches.every(({ value, templates }) => !mayReadForloop(value) && templates.every(needsNoForloop)) &&
      (part.elseTemplates ?? []).every(needsNoForloop)
    );
  return (part instanceof GuardedOutput || part instanceof AssignTag) && !MAY_READ_FORLOOP.test(part.token.getText());
}

function mayReadForloop({ initial, filters }: Value): boolean {
  return filters.length > 0 || initial.postfix.some((token) => MAY_READ_FORLOOP.test(token.getText()));
}

function compileBranches(tag: IfTag | UnlessTag): DirectRender {
  const branches = tag.branches.map((branch) => ({ test: isTruthy, ...branch }));
  const otherwise = tag.elseTemplates ?? [];
  return (context, output) => {
    const taken = branches.find(({ value, test }) => test(toValueSync(value.value(context, false)), context));
    renderParts(taken?.templates ?? otherwise, context, output);
  };
}

function compileAssign(tag: AssignTag): DirectRender | undefined {
  const [[name], [value]] = [[...tag.localScope()], [...tag.arguments()]];
  if (!name || !(value instanceof Value)) return undefined;
  const key = name.content;
  return (context) => void Reflect.set(context.bottom(), key, toValueSync(value.value(context, false)));
}

/** Compiles a loop over a list that has at most a fixed `limit`, and whose body needs nothing but the item. */
function compileLoop(tag: ForTag, fallback: DirectRender): DirectRender | undefined {
  const { variable, collection, templates, elseTemplates } = tag;
  const options = Object.entries(tag.hash.hash).map(([name, token]) => `${name}:${token?.getText()}`);
  if (!/^(limit:\d+)?$/.test(options.join()) || !templates.every(needsNoForloop)) return undefined;
  if (!TypeGuards.isPropertyAccessToken(collection) || !collection.literalPath) return undefined;
  const limit = Number(tag.hash.hash.limit?.getText() ?? Infinity);
  // Where Liquid looks when a later loop has `offset: continue`.
  const register = `continue-${variable}-${collection.getText()}`;

  return (context, output) => {
    const list: unknown = toValueSync(evalToken(collection, context));
    // A `case` goes on to its next matching branch after a `break`, so a loop can start with one pending.
    if (!Array.isArray(list) || context.breakCalled || context.continueCalled) return fallback(context, output);
    const count = Math.min(list.length, limit);
    context.setRegister(register, count);
    if (count === 0) return renderParts(elseTemplates, context, output);
    const scope: Record<string, unknown> = Object.create(null);
    context.push(scope);
    for (let index = 0; index < count; index++) {
      scope[variable] = list[index];
      renderParts(templates, context, output);
    }
    context.pop();
  };
}

/** Gives the commonest tags a plain function in place of their generator. Other tags, and a capture's, keep theirs. */
export function compileTag(tag: Template): void {
  const original = tag.render.bind(tag);
  let direct: DirectRender | undefined;
  if (tag instanceof IfTag || tag instanceof UnlessTag) direct = compileBranches(tag);
  else if (tag instanceof AssignTag) direct = compileAssign(tag);
  else if (tag instanceof ForTag)
    direct = compileLoop(tag, (context, output) => toValueSync(original(context, output)));
  if (direct)
    tag.render = (context, emitter): unknown =>
      emitter instanceof RenderedText ? direct(context, emitter) : original(context, emitter);
}
