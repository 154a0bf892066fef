import { Receipt, TextCursorInput, User, Zap } from "lucide-react";
import { Choice } from "@/components/choice";
import { Input } from "@/components/field";
import { textOf } from "@/features/platform/schema-form/read-value";
import type { JsonObject } from "@/flow/json";
import type { CONTACT_FIELDS } from "@/flow/rules/rule";
import { AttributePicker, useAttributes } from "../../fields/name-pickers";
import type { ConditionKind, ConditionProps } from "../condition-kind";
import { KnownComparison, type KnownField, labelsOf, ORDER_DETAILS } from "../known-fields";
import { blankComparison, FieldComparison, typeOfValue, type ValueType } from "./field-comparison";

const CONTACT: Record<Exclude<(typeof CONTACT_FIELDS)[number], "tags">, KnownField> = {
  email: { label: "Email address" },
  firstName: { label: "First name" },
  lastName: { label: "Last name" },
  phone: { label: "Phone" },
  timezone: { label: "Time zone" },
  externalId: { label: "Customer number in your shop" },
  emailConsent: {
    label: "Email consent",
    options: { subscribed: "Subscribed", unsubscribed: "Unsubscribed", unknown: "Not known" },
  },
  createdAt: { label: "Date first seen", type: "date" },
};
const ORDER: Record<string, KnownField> = {
  "order.total": { label: "Order total", type: "number" },
  "order.currency": { label: "Currency" },
  "order.id": { label: "Order number" },
  ...Object.fromEntries(Object.entries(ORDER_DETAILS).map(([name, field]) => [`order.${name}`, field])),
};
const ATTRIBUTE = "attributes.";
const PROPERTY = "event.properties.";

const blankRule = (field: string, type: ValueType) => ({ field, ...blankComparison(type) });
const fieldOf = (part: JsonObject) => textOf(part.field) ?? "";

function oneOf(fields: Record<string, KnownField>) {
  const labels = labelsOf(fields);
  return function Editor({ value, onChange }: ConditionProps) {
    const field = fieldOf(value);
    const choose = (next: string) => onChange(blankRule(next, fields[next]?.type ?? "text"));
    return (
      <>
        <Choice label="Detail" options={labels} value={field} onChange={choose} />
        <KnownComparison key={field} {...{ value, onChange }} field={fields[field]} />
      </>
    );
  };
}

function AttributeEditor({ value, onChange }: ConditionProps) {
  const { attributes } = useAttributes();
  const find = (name: string) => attributes?.find(({ key }) => key === name);
  const typeOf = (name: string) => find(name)?.type ?? typeOfValue(find(name)?.sample);
  const name = fieldOf(value).slice(ATTRIBUTE.length);
  const choose = (next = "") =>
    onChange({
      ...blankRule(ATTRIBUTE + next, typeOf(next)),
      ...(find(next)?.queryType === "equality" && { op: "eq" }),
    });
  const queryType = find(name)?.queryType;
  return (
    <>
      <AttributePicker label="Attribute" hideLabel value={name} onChange={choose} />
      {queryType === "none" ? (
        <p className="text-rose self-center text-sm">
          This field is encrypted with the query type “none”, so no rule can use it.
        </p>
      ) : (
        name && (
          <FieldComparison
            key={name}
            {...{ value, onChange }}
            type={typeOf(name)}
            anyType={!find(name)?.type}
            equalityOnly={queryType === "equality"}
          />
        )
      )}
    </>
  );
}

function EventEditor({ value, onChange }: ConditionProps) {
  const field = fieldOf(value);
  return (
    <>
      <Input
        aria-label="Property"
        placeholder="Property, such as coupon"
        value={field.startsWith(PROPERTY) ? field.slice(PROPERTY.length) : field === "event." ? "" : field}
        onChange={({ target }) => onChange({ ...value, field: target.value ? PROPERTY + target.value : "event." })}
      />
      <FieldComparison {...{ value, onChange }} type="text" anyType />
    </>
  );
}

export const contactKind: ConditionKind = {
  label: "Contact details",
  icon: User,
  matches: (part) => Object.hasOwn(CONTACT, fieldOf(part)),
  blank: blankRule("email", "text"),
  unfinished: "Give a value to compare with.",
  Editor: oneOf(CONTACT),
};

export const attributeKind: ConditionKind = {
  label: "Field or attribute",
  icon: TextCursorInput,
  matches: (part) => fieldOf(part).startsWith(ATTRIBUTE),
  blank: blankRule(ATTRIBUTE, "text"),
  unfinished: "Choose an attribute and a value.",
  Editor: AttributeEditor,
};

export const orderKind: ConditionKind = {
  label: "The starting order",
  icon: Receipt,
  runOnly: true,
  matches: (part) => fieldOf(part).startsWith("order."),
  blank: { field: "order.total", op: "gte" },
  unfinished: "Give a value to compare with.",
  Editor: oneOf(ORDER),
};

export const eventKind: ConditionKind = {
  label: "The starting event",
  icon: Zap,
  runOnly: true,
  matches: (part) => fieldOf(part).startsWith("event."),
  blank: blankRule("event.", "text"),
  unfinished: "Name a property and give a value.",
  Editor: EventEditor,
};
