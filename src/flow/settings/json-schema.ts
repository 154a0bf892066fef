import { isObject, readKey } from "../json";

/** The part of JSON Schema that forms and validation read. `widget` says what kind of thing a field holds. */
export interface JsonSchema {
  type?: string | string[];
  title?: string;
  description?: string;
  default?: unknown;
  enum?: unknown[];
  properties?: Record<string, JsonSchema>;
  required?: string[];
  additionalProperties?: boolean | JsonSchema;
  items?: JsonSchema;
  anyOf?: JsonSchema[];
  widget?: string;
  [keyword: string]: unknown;
}

export type Path = (string | number)[];

function branches(schema: JsonSchema): JsonSchema[] {
  return [schema, ...(schema.anyOf ?? [])];
}

export function widgetOf(schema: JsonSchema): string | undefined {
  return branches(schema).find((branch) => branch.widget)?.widget;
}

export function childSchema(schema: JsonSchema, key: string | number): JsonSchema {
  for (const branch of branches(schema)) {
    const child =
      typeof key === "number" ? branch.items : (readKey(branch.properties, key) ?? branch.additionalProperties);
    if (isObject(child)) return child;
  }
  return {};
}
