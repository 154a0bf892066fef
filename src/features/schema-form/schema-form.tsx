import { Notice } from "@/components/notice";
import type { JsonObject } from "@/flow/json";
import type { JsonSchema } from "@/flow/settings/json-schema";
import { FormContext, useProblem, type Problem, type TextTool, type Widgets } from "./form-context";
import { Members, shownKeys } from "./group-field";
import { SchemaField } from "./schema-field";

interface SchemaFormProps {
  schema: JsonSchema;
  value: JsonObject;
  onChange: (value: JsonObject) => void;
  problems?: readonly Problem[];
  /** Renderers by widget name. They come before the built-in ones. */
  widgets?: Widgets;
  textTool?: TextTool;
}

function ProblemsWithNoField({ fields }: { fields: string[] }) {
  const problem = useProblem([], fields);
  return (
    problem && (
      <Notice tone="rose" role="alert">
        {problem}
      </Notice>
    )
  );
}

/**
 * The fields of an object's schema, with no `<form>` around them. Defaults are shown but never written into the value.
 * Give it a new `key` when it turns to editing something else, so that half-written text does not follow.
 */
export function SchemaForm({ schema, value, onChange, problems = [], widgets = {}, textTool }: SchemaFormProps) {
  return (
    <FormContext value={{ problems, widgets, TextTool: textTool, Child: SchemaField }}>
      <div className="grid gap-4">
        <Members schema={schema} path={[]} value={value} onChange={onChange} />
        <ProblemsWithNoField fields={shownKeys(schema, value)} />
      </div>
    </FormContext>
  );
}
