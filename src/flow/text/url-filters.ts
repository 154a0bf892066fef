import { type Liquid, toValue, TypeGuards } from "liquidjs";
import { MessageContext } from "./liquid-output";
import { asText } from "./rendered-text";
import { awaitsValue, encodeForPart, URL_FILTERS } from "./url-parts";

/** Has Liquid's URL filters note what they encode, and `append` encode a variable that it adds to a URL's query. */
export function registerUrlFilters(engine: Liquid): void {
  for (const name of URL_FILTERS) {
    const encode = engine.filters[name];
    if (typeof encode !== "function") throw new Error(`Liquid has no ${name} filter.`);
    engine.registerFilter(name, function (value: unknown) {
      const text = String(encode.call(this, value));
      if (this.context instanceof MessageContext) (this.context.encodedBy ??= new Map()).set(text, name);
      return text;
    });
  }

  const { append } = engine.filters;
  if (typeof append !== "function") throw new Error("Liquid has no append filter.");
  engine.registerFilter("append", function (start: unknown, ...added: unknown[]): unknown {
    if (!awaitsValue(start) || !TypeGuards.isPropertyAccessToken(this.token.args[0]))
      return append.call(this, start, ...added);
    const text = asText(toValue(added[0]));
    const encodedBy = this.context instanceof MessageContext ? this.context.encodedBy?.get(text) : undefined;
    return append.call(this, start, encodeForPart("value", text, encodedBy));
  });
}
