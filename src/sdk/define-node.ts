import type { StandardJSONSchemaV1, StandardSchemaV1 } from "@standard-schema/spec";
import { DEFAULT_EXIT, type RetryPolicy } from "@/flow/definition";
import type { Names } from "@/flow/facts";
import type { JsonObject } from "@/flow/json";
import type { Category, Color, Exit, NodeResult, NodeType, StepContext, TriggerSpec } from "@/flow/node-type";
import { capitalised, spaced } from "@/flow/words";

type SettingsSchema = StandardSchemaV1 & StandardJSONSchemaV1;
type Parsed<Schema extends StandardSchemaV1> = StandardSchemaV1.InferOutput<Schema>;
type Exits = readonly (string | Exit)[];

export interface NodeDefinition<Settings extends SettingsSchema> {
  type: string;
  version?: number;
  label: string;
  description: string;
  category: Category;
  /** A Lucide icon's name, in kebab case. */
  icon: string;
  color?: Color;
  settings: Settings;
  output?: StandardSchemaV1;
  /** `["next"]` by default. */
  exits?: Exits | ((settings: Parsed<Settings>) => Exits);
  /** The sentence on the node's card. */
  summary(settings: Parsed<Settings>, names: Names): string;
  retry?: Partial<RetryPolicy>;
  timeoutSeconds?: number;
  startsOn?(settings: Parsed<Settings>): TriggerSpec;
  decide?(context: StepContext<Parsed<Settings>>): NodeResult<JsonObject>;
}

const CATEGORY_COLORS: Record<Category, Color> = {
  trigger: "violet",
  logic: "amber",
  message: "blue",
  data: "teal",
  action: "green",
  ai: "rose",
  note: "slate",
};

export function defineNode<Settings extends SettingsSchema>(definition: NodeDefinition<Settings>): NodeType {
  const { exits = [DEFAULT_EXIT] } = definition;
  return {
    ...definition,
    version: definition.version ?? 1,
    color: definition.color ?? CATEGORY_COLORS[definition.category],
    settingsJsonSchema: definition.settings["~standard"].jsonSchema.input({ target: "draft-2020-12" }),
    retry: { attempts: 3, intervalSeconds: 10, backoff: "exponential", ...definition.retry },
    timeoutSeconds: definition.timeoutSeconds ?? 30,
    exits: (settings) =>
      (typeof exits === "function" ? exits(settings) : exits).map((exit) =>
        typeof exit === "string" ? { id: exit, label: capitalised(spaced(exit)) } : exit,
      ),
  };
}
