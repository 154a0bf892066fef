import { isObject, type JsonObject } from "../json";
import { NodeError } from "../node-error";
import type { NodeType } from "../node-type";
import { type Rule, ruleSchema } from "../rules/rule";
import { toText } from "../text/expression-operators";
import { liquidReads } from "../text/liquid";
import { compileCondition, compileText, hasPlaceholder } from "../text/placeholders";
import { childSchema, type JsonSchema, type Path, widgetOf } from "./json-schema";
import { fieldTitle, parseSchema, type Problem } from "./parse-schema";

const REFERENCE_KINDS = ["segment", "template", "connection", "topic"] as const;
type ReferenceKind = (typeof REFERENCE_KINDS)[number];

/** Widgets whose text is taken as written, with no `{{ expression }}` resolved in it. */
const VERBATIM: readonly string[] = [
  "literal",
  "liquid",
  "condition",
  "products",
  "categories",
  "event",
  "attribute",
  "schedule",
  "timezone",
  "exit-id",
  ...REFERENCE_KINDS,
];

/** A node's parsed settings: their problems, what they refer to, and a function that resolves them for a run. */
export interface CompiledSettings {
  problems: Problem[];
  references: { kind: ReferenceKind; id: string; path: Path }[];
  rules: { rule: Rule; path: Path }[];
  /** Its Liquid templates that can be read. */
  templates: { source: string; path: Path }[];
  /** The paths that its expressions and templates read. */
  reads: { read: string[]; path: Path }[];
  /** The settings with defaults filled in and expressions left as text. Exits and summaries are derived from this. */
  unresolved: unknown;
  resolve(variables: () => JsonObject): unknown;
}

type Resolver = (variables: JsonObject) => unknown;

export function compileSettings(type: NodeType, config: JsonObject): CompiledSettings {
  const schema = type.settingsJsonSchema;
  const found: Omit<CompiledSettings, "unresolved" | "resolve"> = {
    problems: [],
    references: [],
    rules: [],
    templates: [],
    reads: [],
  };
  const dynamicPaths: Path[] = [];

  const compileString = (text: string, field: JsonSchema, widget: string | undefined, path: Path): Resolver => {
    const noteReads = (reads: string[][]): void => void found.reads.push(...reads.map((read) => ({ read, path })));
    const kind = REFERENCE_KINDS.find((known) => known === widget);
    if (kind && text) found.references.push({ kind, id: text, path });
    try {
      if (widget === "liquid") {
        noteReads(liquidReads(text));
        found.templates.push({ source: text, path });
      }
      if (widget === "condition" && text.trim()) noteReads(compileCondition(text).reads);
      // Trigger settings cannot hold expressions, because they are read before a run exists.
      if (type.startsOn || (widget && VERBATIM.includes(widget)) || !hasPlaceholder(text)) return () => text;
      dynamicPaths.push(path);
      const expression = compileText(text, widget === "url");
      noteReads(expression.reads);
      return field.type === "string"
        ? (variables) => toText(expression.evaluate(variables))
        : (variables) => expression.evaluate(variables) ?? null;
    } catch (error) {
      const cause = error instanceof Error ? error.message : String(error);
      found.problems.push({ path, message: `${fieldTitle(schema, path)} cannot be read: ${cause}.` });
      return () => text;
    }
  };

  const compile = (value: unknown, field: JsonSchema, inherited: string | undefined, path: Path): Resolver => {
    const widget = widgetOf(field) ?? inherited;
    if (widget === "rule") {
      const rule = ruleSchema.safeParse(value).data;
      if (rule) found.rules.push({ rule, path });
      return () => value;
    }

    if (typeof value === "string") return compileString(value, field, widget, path);
    const child = (item: unknown, key: string | number): Resolver =>
      compile(item, childSchema(field, key), widget, [...path, key]);
    if (Array.isArray(value)) {
      const items = value.map(child);
      return (variables) => items.map((item) => item(variables));
    }
    if (!isObject(value)) return () => value;
    const entries = Object.entries(value).map(([key, item]) => [key, child(item, key)] as const);
    return (variables) => Object.fromEntries(entries.map(([key, item]) => [key, item(variables)]));
  };

  const resolver = compile(config, schema, undefined, []);
  const parsed = parseSchema(type.settings, config, schema);
  // An expression's value is known only at run time, so `resolve` validates those fields.
  const isDynamic = ({ path }: Problem): boolean =>
    dynamicPaths.some((start) => start.every((key, index) => path[index] === key));
  found.problems.push(...(parsed.problems ?? []).filter((problem) => !isDynamic(problem)));

  return {
    ...found,
    unresolved: parsed.problems ? { ...defaultsOf(schema), ...config } : parsed.value,
    resolve(variables) {
      const { value, problems } = dynamicPaths.length
        ? parseSchema(type.settings, resolver(variables()), schema)
        : parsed;
      if (problems) throw new NodeError("INVALID_CONFIG", problems.map((problem) => problem.message).join(" "));
      return value;
    },
  };
}

export function defaultsOf(schema: JsonSchema): JsonObject {
  const fields = Object.entries(schema.properties ?? {}).filter(([, field]) => field.default !== undefined);
  return Object.fromEntries(fields.map(([key, field]) => [key, field.default]));
}
