import { MousePointerClick } from "lucide-react";
import { Input } from "@/components/field";
import { textOf, withoutUndefined } from "@/features/platform/schema-form/read-value";
import { isObject, type JsonObject } from "@/flow/json";
import { EventPicker } from "../../fields/name-pickers";
import { Amount } from "../amount";
import type { ConditionKind, ConditionProps } from "../condition-kind";
import { Period } from "../period";
import { PropertyTests, type TestProps } from "../property-tests";
import { blankComparison, FieldComparison } from "./field-comparison";

const BLANK_TEST = { property: "", ...blankComparison("text") };

function PropertyName({ value, onChange }: TestProps) {
  return (
    <Input
      aria-label="Property"
      placeholder="Property, such as category"
      value={textOf(value.property) ?? ""}
      onChange={({ target }) => onChange({ ...value, property: target.value })}
    />
  );
}

function AnyComparison(test: TestProps) {
  return <FieldComparison {...test} type="text" anyType />;
}

function Editor({ value, onChange }: ConditionProps) {
  const filter = isObject(value.events) ? value.events : {};
  const write = (events: JsonObject) => onChange({ ...value, events: withoutUndefined(events) });
  return (
    <>
      <EventPicker
        label="Event"
        hideLabel
        value={textOf(filter.name)}
        onChange={(name = "") => write({ ...filter, name })}
      />
      <Amount {...{ value, onChange }} unit="time" />
      <Period value={filter} onChange={write} />
      <PropertyTests
        value={filter}
        onChange={write}
        noun="property"
        blank={BLANK_TEST}
        Subject={PropertyName}
        Comparison={AnyComparison}
      />
    </>
  );
}

export const activityKind: ConditionKind = {
  label: "What they have done",
  icon: MousePointerClick,
  matches: (part) => "events" in part,
  blank: { events: { name: "", withinDays: 30 }, op: "gte", value: 1 },
  unfinished: "Choose an event and fill in each box. Days must be more than 0.",
  Editor,
};
