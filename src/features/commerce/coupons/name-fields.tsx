import { Field, Input } from "@/components/field";

export interface Naming {
  name: string;
  /** Absent while it follows the name. */
  key?: string;
}

export function keyOf({ name, key }: Naming): string {
  const words =
    name
      .normalize("NFKD")
      .replace(/\p{M}/gu, "")
      .toLowerCase()
      .match(/[a-z0-9]+/g) ?? [];
  return key ?? words.join("_").slice(0, 50);
}

interface NameFieldsProps {
  value: Naming;
  onChange: (value: Naming) => void;
  keyError?: string;
}

export function NameFields({ value, onChange, keyError }: NameFieldsProps) {
  return (
    <div className="grid items-start gap-4 sm:grid-cols-2">
      <Field label="Name">
        {(control) => (
          <Input
            {...control}
            required
            maxLength={200}
            value={value.name}
            onChange={({ target }) => onChange({ ...value, name: target.value })}
          />
        )}
      </Field>
      <Field label="Key" help="What messages call it." error={keyError}>
        {(control) => (
          <Input
            {...control}
            required
            maxLength={50}
            value={keyOf(value)}
            onChange={({ target }) => onChange({ ...value, key: target.value })}
          />
        )}
      </Field>
    </div>
  );
}
