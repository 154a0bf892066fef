import { Field, Select } from "@/components/field";
import { TagPicker } from "@/features/audience/fields/name-pickers";
import type { ImportOptions } from "./import";

const CONSENTS = [
  { value: "subscribed", label: "They agreed to get email" },
  { value: "never-subscribed", label: "They have not agreed" },
  { value: "unsubscribed", label: "They have unsubscribed" },
] as const;

export function ContactOptions({
  options,
  onChange,
}: {
  options: ImportOptions;
  onChange: (change: ImportOptions) => void;
}) {
  return (
    <>
      <Field label="Consent, where a row does not say" help="No import undoes an opt-out.">
        {(control) => (
          <Select
            {...control}
            value={options.consent ?? ""}
            onChange={({ target }) =>
              onChange({ consent: CONSENTS.find(({ value }) => value === target.value)?.value })
            }
          >
            <option value="">Go by the file</option>
            {CONSENTS.map(({ value, label }) => (
              <option key={value} value={value}>
                {label}
              </option>
            ))}
          </Select>
        )}
      </Field>
      <TagPicker
        label="Tag everyone in the file"
        none="No tag"
        value={options.tag}
        onChange={(tag) => onChange({ tag })}
      />
    </>
  );
}
