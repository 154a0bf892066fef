import type { Problem } from "@/features/schema-form/form-context";
import { childSchema, type JsonSchema } from "@/flow/settings/json-schema";

/** A problem takes the place of a field's help, and an empty field is when that help is wanted most. */
export function explainProblem(schema: JsonSchema, problem: Problem): Problem {
  // A variant's card names it by letter, where the message names it by its place in the list.
  const [key = ""] = problem.path ?? [];
  if (problem.path?.length === 2 && childSchema(schema, key).widget === "variants")
    return { ...problem, message: problem.message.replace(/^.*? \d+ /, "This variant ") };
  if (!problem.path?.length || !problem.message.endsWith(" is needed.")) return problem;
  const field = problem.path.reduce(childSchema, schema);
  const isSeveral = field.type === "array" || (field.type === "object" && !!field.additionalProperties);
  const need = isSeveral ? "Set up at least one." : "This is needed.";
  return { ...problem, message: [need, field.description].filter(Boolean).join(" ") };
}
