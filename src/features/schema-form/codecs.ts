/** How a value is typed in a box. A `parse` that throws leaves the value as it was. */
export interface Codec {
  format: (value: unknown) => string;
  parse: (text: string) => unknown;
}

const asText = (value: unknown) => (typeof value === "string" ? value : JSON.stringify(value));

export const TEXT: Codec = { format: asText, parse: (text) => text };

/** Anything but a number stays text: it is an expression, or a mistake for validation to name. */
export const NUMBER: Codec = {
  format: asText,
  parse: (text) => (/^\s*-?(\d+\.?\d*|\.\d+)\s*$/.test(text) ? Number(text) : text),
};

function guess(text: string): unknown {
  try {
    const value: unknown = JSON.parse(text);
    // A long run of digits is an identifier, and would lose its last ones as a number.
    return typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER ? text : value;
  } catch {
    return text;
  }
}

/** `12` is a number, `true` a boolean, `"12"` text, and whatever is not JSON is text too. */
export const ANY: Codec = {
  format: (value) => (typeof value === "string" && guess(value) === value ? value : JSON.stringify(value)),
  parse: guess,
};

const isExpression = (value: unknown): value is string => typeof value === "string" && /^\s*\{\{/.test(value);

export const JSON_TEXT: Codec = {
  format: (value) => (isExpression(value) ? value : JSON.stringify(value, null, 2)),
  parse: (text): unknown => (isExpression(text) ? text : JSON.parse(text)),
};
