import { useState } from "react";
import { Choice } from "@/components/choice";
import { Input } from "@/components/field";
import { textOf, withoutUndefined } from "@/features/platform/schema-form/read-value";
import type { JsonObject } from "@/flow/json";
import type { ConditionProps } from "../condition-kind";
import { DaysInput } from "../days-input";
import { NumberInput } from "../number-input";

const SAME = { eq: "is", neq: "is not" };
const PRESENT = { set: "has a value", notSet: "is empty" };
const RELATIVE = { withinLastDays: "is in the last", withinNextDays: "is in the next", olderThanDays: "is older than" };
const DEFAULT_DAYS = 30;
const OPERATORS = {
  text: { ...SAME, contains: "contains", ...PRESENT },
  number: { ...SAME, gt: "is more than", gte: "is at least", lt: "is less than", lte: "is at most", ...PRESENT },
  date: { gte: "is on or after", lt: "is before", gt: "is after", lte: "is up to", ...RELATIVE, ...PRESENT },
  boolean: { ...SAME, ...PRESENT },
  list: { contains: "include", set: "are not empty", notSet: "are empty" },
};
export type ValueType = keyof typeof OPERATORS;

const TYPES = { text: "Text", number: "Number", date: "Date", boolean: "Yes or no" };

export function typeOfValue(value: unknown): ValueType {
  if (typeof value === "number") return "number";
  if (typeof value === "boolean") return "boolean";
  return typeof value === "string" && /^\d{4}-\d\d-\d\d/.test(value) ? "date" : "text";
}

export function blankComparison(type: ValueType): JsonObject {
  return {
    op: type === "date" ? "gte" : type === "list" ? "contains" : "eq",
    ...(type === "boolean" && { value: true }),
  };
}

interface FieldComparisonProps extends Omit<ConditionProps, "inRun"> {
  type: ValueType;
  /** The field has no declared type, so `type` is only the default and the user can change it. */
  anyType?: boolean;
  /** The only values that the field can have. */
  options?: Record<string, string>;
  /** The field is encrypted, and its index supports only equality. */
  equalityOnly?: boolean;
  placeholder?: string;
  normalise?: (text: string) => string;
}

/** Edits an operator and its value. Rules do not coerce types, so the value is stored as the type that is shown. */
export function FieldComparison({
  value: rule,
  onChange,
  type: usual,
  anyType,
  options,
  equalityOnly,
  placeholder = "Value",
  normalise = String,
}: FieldComparisonProps) {
  const { value } = rule;
  const op = textOf(rule.op) ?? "";
  const [chosen, setChosen] = useState<ValueType>();
  const isRelative = op in RELATIVE;
  const written = typeof value !== "string" ? typeOfValue(value) : /^[gl]t/.test(op) ? "date" : "text";
  const type = isRelative ? "date" : !anyType ? usual : value === undefined ? (chosen ?? usual) : written;
  const needsValue = !(op in PRESENT);

  function set(change: JsonObject) {
    setChosen(type);
    onChange(withoutUndefined({ ...rule, ...change }));
  }

  function compareBy(next: string) {
    if (next in PRESENT) return set({ op: next, value: undefined });
    // Reset the value when switching between a number of days and a date.
    if (next in RELATIVE !== isRelative) return set({ op: next, value: isRelative ? undefined : DEFAULT_DAYS });
    set({ op: next });
  }

  function valueBox() {
    const write = (next: unknown) => set({ value: next });
    if (isRelative) return <DaysInput value={value} onChange={write} />;
    if (options) return <Choice label="Value" options={options} value={textOf(value)} onChange={write} />;
    if (type === "number") return <NumberInput label="Value" value={value} onChange={write} />;
    if (type === "boolean") {
      const answer = value === undefined ? undefined : value ? "yes" : "no";
      const answers = { yes: "Yes", no: "No" };
      return <Choice label="Value" options={answers} value={answer} onChange={(next) => write(next === "yes")} />;
    }
    return (
      <Input
        aria-label="Value"
        type={type === "date" ? type : "text"}
        className="min-w-0"
        placeholder={placeholder}
        value={textOf(value)?.slice(0, type === "date" ? 10 : undefined) ?? ""}
        onChange={({ target }) => write(normalise(target.value) || undefined)}
      />
    );
  }

  return (
    <>
      <div className="grid auto-cols-fr grid-flow-col gap-1.5">
        <Choice<string>
          label="Comparison"
          options={options ? SAME : equalityOnly ? { ...SAME, ...PRESENT } : OPERATORS[type]}
          value={op}
          onChange={compareBy}
        />
        {needsValue && valueBox()}
      </div>
      {anyType && needsValue && (
        <div className="text-muted grid grid-cols-2 items-center gap-1.5 @lg:col-start-2">
          <span className="pr-1 text-right text-sm">Compare as</span>
          <Choice<ValueType>
            label="Compare as"
            className="text-ink"
            options={TYPES}
            value={type}
            onChange={(next) => {
              setChosen(next);
              onChange(withoutUndefined({ ...rule, value: undefined, ...blankComparison(next) }));
            }}
          />
        </div>
      )}
    </>
  );
}
