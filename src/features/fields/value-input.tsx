import { Field, Input, Select } from "@/components/field";
import { quoted } from "@/flow/words";
import { type FieldType, hasType } from "./custom-field";

interface ValueInputProps {
  label: string;
  type: FieldType;
  /** The value to start from. */
  value: unknown;
  error?: string;
  onChange: (value: string | number | boolean | null) => void;
}

export function ValueInput({ label, type, value, error, onChange }: ValueInputProps) {
  const fits = hasType(value, type);
  const help =
    fits || value === undefined ? undefined : `It is now ${quoted(value)}, which stays unless you replace it.`;
  const input = {
    defaultValue: fits ? String(value) : "",
    onChange({ target: { value: text } }: { target: { value: string } }) {
      if (text === "") onChange(null);
      else onChange(type === "number" ? Number(text) : type === "boolean" ? text === "true" : text);
    },
  };
  return (
    <Field label={label} help={help} error={error}>
      {(control) =>
        type === "boolean" ? (
          <Select {...control} {...input}>
            <option value="">Not set</option>
            <option value="true">Yes</option>
            <option value="false">No</option>
          </Select>
        ) : (
          <Input {...control} {...input} type={type} step={type === "number" ? "any" : undefined} />
        )
      }
    </Field>
  );
}
