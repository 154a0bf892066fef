import { CATEGORIES, type Category } from "@/flow/node-type";
import type { JsonSchema } from "@/flow/settings/json-schema";
import type { DefinedNode } from "@/sdk/define-node";
import { describeNode } from "@/sdk/describe-node";

const HEADINGS: Record<Category, string> = {
  trigger: "Triggers",
  logic: "Logic",
  message: "Messages",
  data: "Data",
  action: "Actions",
  ai: "AI",
  note: "Notes",
};

const NAMED_KINDS: Record<string, string> = {
  rule: "rule",
  condition: "condition",
  liquid: "Liquid",
  segment: "segment id",
  template: "template id",
  connection: "connection id",
};

const code = (text: string): string => `\`${text}\``;
const row = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;

function kindOf(schema: JsonSchema): string {
  const named = NAMED_KINDS[schema.widget ?? ""];
  if (named) return named;
  if (schema.enum) return schema.enum.map((value) => code(String(value))).join(", ");
  if (schema.anyOf) return schema.anyOf.map(kindOf).join(" or ");
  if (schema.items) return `list of ${kindOf(schema.items)}`;
  if (!schema.properties) return [schema.type ?? "any"].flat().join(" or ");
  const keys = Object.keys(schema.properties).map((key) => (schema.required?.includes(key) ? key : `${key}?`));
  return code(`{ ${keys.join(", ")} }`);
}

function section(node: DefinedNode): string {
  const { label, type, version, description, settingsSchema, outputSchema, exits } = describeNode(node);
  const settings = Object.entries(settingsSchema.properties ?? {}).map(([key, field]) => {
    const absent = settingsSchema.required?.includes(key) ? "required" : "";
    const meaning = [field.title, field.description].filter(Boolean).join(". ");
    return row([
      code(key),
      kindOf(field),
      field.default === undefined ? absent : code(JSON.stringify(field.default)),
      meaning,
    ]);
  });
  const exitIds = exits.map(({ id }) => code(id));
  if (node.derivesExits) exitIds.push("those that its settings give");
  const outputs = Object.entries(outputSchema?.properties ?? {}).map(
    ([key, field]) => `${code(key)} (${kindOf(field)})`,
  );
  return [
    `### ${label} (${code(type)}${version > 1 ? `, version ${version}` : ""})`,
    description,
    settings.length > 0 &&
      ["| Setting | Kind | Default | Meaning |", "| --- | --- | --- | --- |", ...settings].join("\n"),
    `Exits: ${exitIds.join(", ") || "none"}.${outputs.length > 0 ? ` Output: ${outputs.join(", ")}.` : ""}`,
  ]
    .filter(Boolean)
    .join("\n\n");
}

export function nodeReference(nodes: readonly DefinedNode[]): string {
  const groups = CATEGORIES.flatMap((category) => {
    const members = nodes.filter((node) => node.category === category);
    return members.length > 0 ? [`## ${HEADINGS[category]}`, ...members.map(section)] : [];
  });
  const introduction = [
    "Generated from the registry by `npm run docs:nodes`. Every node that runs after a trigger also has an `error` exit.",
    "A node's output is added to its input. See [flows](flows.md) for definitions and expressions, and",
    "[extensions](extensions.md) for writing a node.",
  ];
  return `${["# Nodes", introduction.join("\n"), ...groups].join("\n\n")}\n`;
}
