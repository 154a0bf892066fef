import { ShoppingBag } from "lucide-react";
import { useState } from "react";
import { Choice } from "@/components/choice";
import { Field, Input } from "@/components/field";
import { textOf, withoutUndefined } from "@/features/platform/schema-form/read-value";
import { isObject, type JsonObject } from "@/flow/json";
import { Amount } from "../amount";
import type { ConditionKind, ConditionProps } from "../condition-kind";
import { DaysInput } from "../days-input";
import { OrderFilter } from "../order-filter";

const NO_PERIOD = { withinDays: undefined, sinceEntering: undefined, from: undefined, to: undefined };
const STARTS = { ever: {}, recent: { withinDays: 30 }, entering: { sinceEntering: true }, dates: {} };

function Editor({ value, onChange, inRun }: ConditionProps) {
  const filter = isObject(value.orders) ? value.orders : {};
  const [wantsDates, setWantsDates] = useState(false);
  const set = (change: JsonObject) => onChange(withoutUndefined({ ...value, ...change }));
  const narrow = (change: JsonObject) => set({ orders: withoutUndefined({ ...filter, ...change }) });
  const isRecent = "withinDays" in filter;
  const hasDates = wantsDates || "from" in filter || "to" in filter;
  const date = (key: string, label: string) => (
    <Field label={label}>
      {(control) => (
        <Input
          {...control}
          type="date"
          className="min-w-0"
          value={textOf(filter[key])?.slice(0, 10) ?? ""}
          onChange={({ target }) => narrow({ [key]: target.value || undefined })}
        />
      )}
    </Field>
  );
  return (
    <>
      <Choice<string>
        label="Measure"
        options={{ count: "Number of orders", total: "Amount spent" }}
        value={textOf(value.measure)}
        onChange={(measure) => set({ measure })}
      />
      <Amount value={value} onChange={onChange} />
      <Choice<keyof typeof STARTS>
        label="Period"
        options={{
          ever: "At any time",
          recent: "In the last…",
          ...(inRun && { entering: "Since entering this flow" }),
          dates: "Between dates",
        }}
        value={filter.sinceEntering ? "entering" : isRecent ? "recent" : hasDates ? "dates" : "ever"}
        onChange={(period) => {
          setWantsDates(period === "dates");
          narrow({ ...NO_PERIOD, ...STARTS[period] });
        }}
      />
      {/* An emptied input stores null, because a missing `withinDays` would mean "at any time". */}
      {isRecent && <DaysInput value={filter.withinDays} onChange={(days) => narrow({ withinDays: days ?? null })} />}
      {hasDates && (
        <div className="col-span-full grid grid-cols-2 gap-1.5">
          {date("from", "From")}
          {date("to", "Before")}
        </div>
      )}
      <OrderFilter value={filter} onChange={(orders) => set({ orders })} />
    </>
  );
}

export const purchasesKind: ConditionKind = {
  label: "What they have bought",
  icon: ShoppingBag,
  matches: (part) => "orders" in part && !textOf(part.measure)?.startsWith("daysSince"),
  blank: { orders: {}, measure: "count", op: "gte", value: 1 },
  unfinished: "Fill in each box. Days must be more than 0.",
  Editor,
};
