import { Token } from "liquidjs";

let indexed = { input: "", lineStarts: [0] };

/**
 * Liquid finds each variable's line by reading the template from its start, so listing the variables of a long
 * template takes minutes. This gives the same answers from an index of the lines.
 */
export function indexLiquidPositions(): void {
  Token.prototype.getPosition = function (this: Token): number[] {
    const { input, begin } = this;
    if (indexed.input !== input)
      indexed = { input, lineStarts: [0, ...Array.from(input.matchAll(/\n/g), ({ index }) => index + 1)] };
    const { lineStarts } = indexed;
    let [low, high] = [0, lineStarts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((lineStarts[middle] ?? 0) <= begin) low = middle;
      else high = middle - 1;
    }
    return [low + 1, begin - (lineStarts[low] ?? 0) + 1];
  };
}
