import { CalendarClock } from "lucide-react";
import { Choice } from "@/components/choice";
import { textOf, withoutUndefined } from "@/features/platform/schema-form/read-value";
import { isObject, type JsonObject } from "@/flow/json";
import { AMOUNT_WORDS } from "@/flow/rules/describe-rule";
import type { ConditionKind, ConditionProps } from "../condition-kind";
import { DaysInput } from "../days-input";
import { OrderFilter } from "../order-filter";

const ORDERS = { daysSinceFirst: "Their first order was", daysSinceLast: "Their last order was" };

function Editor({ value, onChange }: ConditionProps) {
  const set = (change: JsonObject) => onChange(withoutUndefined({ ...value, ...change }));
  return (
    <>
      <Choice<string>
        label="Which order"
        options={ORDERS}
        value={textOf(value.measure)}
        onChange={(measure) => set({ measure })}
      />
      <div className="grid grid-cols-2 gap-1.5">
        <Choice<string>
          label="Comparison"
          options={AMOUNT_WORDS}
          value={textOf(value.op)}
          onChange={(op) => set({ op })}
        />
        <DaysInput unit="days ago" value={value.value} onChange={(days) => set({ value: days })} />
      </div>
      <OrderFilter value={isObject(value.orders) ? value.orders : {}} onChange={(orders) => set({ orders })} />
    </>
  );
}

export const purchaseDateKind: ConditionKind = {
  label: "First or last purchase",
  icon: CalendarClock,
  matches: (part) => "orders" in part && String(part.measure) in ORDERS,
  blank: { orders: {}, measure: "daysSinceLast", op: "gte", value: 90 },
  unfinished: "Give a number of days, and fill in each box.",
  Editor,
};
